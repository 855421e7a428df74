<Lems xmlns="http://www.neuroml.org/lems/0.7.6">
  <!-- Part of Cells.xml: a cell's shape, as a tree of segments and named groups of them. -->

  <ComponentType name="distal" extends="point3DWithDiam" description="Where a segment ends."/>

  <ComponentType name="proximal" extends="point3DWithDiam" description="Where a segment begins."/>

  <ComponentType name="parent" description="The segment that this one grows from.">
    <Text name="segment"/>
    <Text name="fractionAlong" description="Where on it, from 0 (proximal) to 1 (distal)."/>
  </ComponentType>

  <ComponentType name="segment" description="A piece of a cell. Its area here is a cylinder's side, or a sphere's if the ends coincide, using the distal radius alone.">
    <Constant name="LEN" dimension="length" value="1m"/>
    <Text name="name"/>
    <Child name="parent" type="parent"/>
    <Child name="distal" type="distal"/>
    <Child name="proximal" type="proximal"/>
    <Exposure name="surfaceArea" dimension="area"/>
    <Exposure name="radDist" dimension="length"/>
    <Exposure name="length" dimension="length"/>
    <Dynamics>
      <DerivedVariable name="radDist" dimension="length" exposure="radDist" select="distal/radius"/>
      <DerivedVariable name="dx" dimension="length" select="distal/xLength"/>
      <DerivedVariable name="dy" dimension="length" select="distal/yLength"/>
      <DerivedVariable name="dz" dimension="length" select="distal/zLength"/>
      <DerivedVariable name="px" dimension="length" select="proximal/xLength"/>
      <DerivedVariable name="py" dimension="length" select="proximal/yLength"/>
      <DerivedVariable name="pz" dimension="length" select="proximal/zLength"/>
      <DerivedVariable name="length" dimension="length" exposure="length" value="sqrt(((dx - px) * (dx - px) + (dy - py) * (dy - py) + (dz - pz) * (dz - pz)) / (LEN * LEN)) * LEN"/>
      <ConditionalDerivedVariable name="surfaceArea" dimension="area" exposure="surfaceArea">
        <Case condition="length .eq. 0 * LEN" value="4 * radDist * radDist * 3.14159265"/>
        <Case condition="length .gt. 0 * LEN" value="2 * radDist * 3.14159265 * length"/>
      </ConditionalDerivedVariable>
    </Dynamics>
  </ComponentType>

  <ComponentType name="segmentGroup" description="A named union of segments, paths, subtrees and other groups.">
    <Text name="neuroLexId"/>
    <Child name="notes" type="notes"/>
    <Child name="annotation" type="annotation"/>
    <Children name="property" type="property"/>
    <Children name="members" type="member"/>
    <Children name="paths" type="path"/>
    <Children name="subTrees" type="subTree"/>
    <Children name="includes" type="include"/>
    <Children name="inhomogeneousParameter" type="inhomogeneousParameter"/>
  </ComponentType>

  <ComponentType name="member" description="Puts one segment in a group.">
    <Text name="segment"/>
  </ComponentType>

  <ComponentType name="from" description="The first segment of a path or subtree.">
    <Text name="segment"/>
  </ComponentType>

  <ComponentType name="to" description="The last segment of a path.">
    <Text name="segment"/>
  </ComponentType>

  <ComponentType name="include" description="Brings in a file (href) or, inside a group, another group.">
    <Text name="href"/>
    <Text name="segmentGroup"/>
  </ComponentType>

  <ComponentType name="path" description="Two segments and all that lie between them.">
    <Child name="from" type="from"/>
    <Child name="to" type="to"/>
  </ComponentType>

  <ComponentType name="subTree" description="A segment and all that grow from it.">
    <Child name="from" type="from"/>
  </ComponentType>

  <ComponentType name="inhomogeneousParameter" description="Gives a name to distance along a group, for use in formulas.">
    <Text name="variable"/>
    <Text name="metric"/>
    <Child name="proximal" type="proximalDetails"/>
    <Child name="distal" type="distalDetails"/>
  </ComponentType>

  <ComponentType name="proximalDetails" description="Shifts that distance to a set value at the group's near end.">
    <Text name="translationStart"/>
  </ComponentType>

  <ComponentType name="distalDetails" description="Scales that distance to a set value at the group's far end.">
    <Text name="normalizationEnd"/>
  </ComponentType>

  <ComponentType name="morphology" description="All the segments and groups of one cell.">
    <Children name="segments" type="segment"/>
    <Children name="segmentGroups" type="segmentGroup"/>
  </ComponentType>
</Lems>
