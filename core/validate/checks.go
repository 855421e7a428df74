package validate

// Check is one kind of test. Numbers below 20000, and from 100000, are those that jNeuroML gives the same test.
type Check struct {
	Number int
	Rule   string // what should hold
}

// Schema is the check against NeuroML's schema.
var Schema = Check{1, "The file follows the NeuroML 2.3 schema"}

var (
	topLevelIDs     = Check{5000, "Top-level ids are unique"}
	networkIDs      = Check{5001, "Ids within a network are unique"}
	segmentIDs      = Check{10000, "Segment ids are unique in a cell"}
	oneRoot         = Check{10002, "Exactly one segment has no parent"}
	groupMembers    = Check{10003, "The segments of a group exist"}
	groupIDs        = Check{10004, "Segment group ids are unique in a cell"}
	includedGroups  = Check{10005, "The groups that a group includes exist"}
	regions         = Check{10006, "The segments and groups that biophysical properties name exist"}
	divisionsPlace  = Check{10007, "numberInternalDivisions is a property of the segment group itself"}
	includedFiles   = Check{10010, "Included files exist"}
	populationCells = Check{10020, "The component of a population exists"}
	channels        = Check{10025, "The ion channel of a density exists"}
	pools           = Check{10026, "The concentration model of a species exists"}
	populationSize  = Check{10030, "The size of a population is the number of its instances"}
	projectionEnds  = Check{10040, "The populations of a projection exist"}
	linkedSegments  = Check{10050, "The segments of a connection exist"}
	linkedCells     = Check{10060, "The cells of a connection exist, and their paths are well-formed"}
	synapses        = Check{10070, "The synapses of a projection exist"}
	rootIsZero      = Check{100001, "A cell has a segment 0"}
	groupOrder      = Check{100005, "A segment group is defined before it is included"}

	wellFormed = Check{2, "The file is well-formed XML"}
	ownFormat  = Check{3, "The file has the elements, attributes and names that its format requires"}
	soundModel = Check{20000, "Types, units, dimensions, references and paths are sound"}
	inputs     = Check{20010, "The source and the target of an input exist"}
	cellShape  = Check{20020, "A cell's segments form a tree that can be simulated"}
	stateNames = Check{20030, "The states of a transition exist"}
	partIDs    = Check{20040, "The parts of a component have different ids"}
)
