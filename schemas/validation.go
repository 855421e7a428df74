package schemas

// Validation names the schema of the report of `jnml validate --json`.
const Validation = "validation"
