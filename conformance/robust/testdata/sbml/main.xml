<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" xmlns:comp="http://www.sbml.org/sbml/level3/version1/comp/version1" level="3" version="1" comp:required="true">
  <model id="whole">
    <comp:listOfSubmodels><comp:submodel comp:id="part" comp:modelRef="outside"/></comp:listOfSubmodels>
  </model>
  <comp:listOfExternalModelDefinitions>
    <comp:externalModelDefinition comp:id="outside" comp:source="lib/decay.xml" comp:modelRef="decay"/>
  </comp:listOfExternalModelDefinitions>
</sbml>
