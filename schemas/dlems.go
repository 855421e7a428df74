package schemas

// DLEMS names the schema of an export to the target dlems.
const DLEMS = "dlems"
