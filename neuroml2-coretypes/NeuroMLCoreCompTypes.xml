<Lems xmlns="http://www.neuroml.org/lems/0.7.6">
  <!-- What the other files share: notes, RDF metadata and points in space. None of the metadata affects a run. -->
  <Include file="NeuroMLCoreDimensions.xml"/>

  <ComponentType name="notes" description="Free text for the reader of a model."/>

  <ComponentType name="annotation" description="Metadata for programs to read: RDF and tagged values.">
    <Child name="rdf:RDF" type="rdf_RDF"/>
    <Children name="property" type="property"/>
    <Dynamics/>
  </ComponentType>

  <ComponentType name="property" description="One tagged text value.">
    <Text name="tag"/>
    <Text name="value"/>
    <Dynamics/>
  </ComponentType>

  <ComponentType name="baseStandalone" description="Anything that may stand at the top of a document and carry metadata.">
    <Child name="notes" type="notes"/>
    <Child name="annotation" type="annotation"/>
    <Children name="property" type="property"/>
  </ComponentType>

  <!-- RDF structure -->

  <ComponentType name="rdf_RDF" description="Root of an RDF block, with its namespace declarations.">
    <Child name="rdf:Description" type="rdf_Description"/>
    <Text name="xmlns:rdf"/>
    <Text name="xmlns:rdfs"/>
    <Text name="xmlns:dcterms"/>
    <Text name="xmlns:dc"/>
    <Text name="xmlns:prism"/>
    <Text name="xmlns:bqbiol"/>
    <Text name="xmlns:bqmodel"/>
    <Text name="xmlns:scoro"/>
    <Text name="xmlns:collex"/>
    <Dynamics/>
  </ComponentType>

  <ComponentType name="rdf_Description" description="The statements made about the subject that rdf:about names.">
    <Child name="dc:title" type="dc_title"/>
    <Child name="dc:description" type="dc_description"/>
    <Child name="dcterms:abstract" type="dcterms_abstract"/>
    <Child name="dcterms:license" type="dcterms_license"/>
    <Child name="dcterms:created" type="dcterms_created"/>
    <Child name="foaf:name" type="foaf_name"/>
    <Child name="foaf:homepage" type="foaf_homepage"/>
    <Child name="foaf:account" type="foaf_account"/>
    <Child name="foaf:fundedBy" type="foaf_fundedBy"/>
    <Child name="foaf:mbox" type="foaf_mbox"/>
    <Child name="foaf:weblog" type="foaf_weblog"/>
    <Child name="foaf:thumbnail" type="foaf_thumbnail"/>
    <Child name="foaf:publications" type="foaf_publications"/>
    <Child name="orcid:id" type="orcid_id"/>
    <Child name="bqbiol:encodes" type="bqbiol_encodes"/>
    <Child name="bqbiol:hasPart" type="bqbiol_hasPart"/>
    <Child name="bqbiol:hasProperty" type="bqbiol_hasProperty"/>
    <Child name="bqbiol:hasVersion" type="bqbiol_hasVersion"/>
    <Child name="bqbiol:is" type="bqbiol_is"/>
    <Child name="bqbiol:isDescribedBy" type="bqbiol_isDescribedBy"/>
    <Child name="bqbiol:isEncodedBy" type="bqbiol_isEncodedBy"/>
    <Child name="bqbiol:isHomologTo" type="bqbiol_isHomologTo"/>
    <Child name="bqbiol:isPartOf" type="bqbiol_isPartOf"/>
    <Child name="bqbiol:isPropertyOf" type="bqbiol_isPropertyOf"/>
    <Child name="bqbiol:isVersionOf" type="bqbiol_isVersionOf"/>
    <Child name="bqbiol:occursIn" type="bqbiol_occursIn"/>
    <Child name="bqbiol:hasTaxon" type="bqbiol_hasTaxon"/>
    <Child name="bqmodel:is" type="bqmodel_is"/>
    <Child name="bqmodel:isDescribedBy" type="bqmodel_isDescribedBy"/>
    <Child name="bqmodel:isDerivedFrom" type="bqmodel_isDerivedFrom"/>
    <!-- The misspelling is the standard's. -->
    <Child name="bqmodel:isIntanceOf" type="bqmodel_isInstanceOf"/>
    <Child name="bqmodel:hasInstance" type="bqmodel_hasInstance"/>
    <Child name="prism:keyword" type="prism_keyword"/>
    <Child name="collex:thumbnail" type="collex_thumbnail"/>
    <Child name="scoro:successor" type="scoro_successor"/>
    <Child name="rdfs:seeAlso" type="rdfs_seeAlso"/>
    <Child name="dcterms:references" type="dcterms_references"/>
    <Child name="dc:creator" type="dc_creator"/>
    <Child name="dc:contributor" type="dc_contributor"/>
    <Child name="dc:source" type="dc_source"/>
    <Child name="scoro:funder" type="scoro_funder"/>
    <Child name="dcterms:modified" type="dcterms_modified"/>
    <Text name="rdf:about"/>
    <Dynamics/>
  </ComponentType>

  <ComponentType name="baseAnnotation_without_ns" description="A statement whose object is a bag of resources.">
    <Child name="rdf:Bag" type="rdf_Bag"/>
    <Dynamics/>
  </ComponentType>

  <ComponentType name="baseBqbiol" extends="baseAnnotation_without_ns" description="A BioModels qualifier about the biology that is modelled.">
    <Text name="xmlns:bqbiol"/>
    <Dynamics/>
  </ComponentType>

  <ComponentType name="baseBqmodel" extends="baseAnnotation_without_ns" description="A BioModels qualifier about the model itself.">
    <Text name="xmlns:bqmodel"/>
    <Dynamics/>
  </ComponentType>

  <ComponentType name="rdf_Bag" description="An unordered set of resources.">
    <Child name="rdf:li" type="rdf_li"/>
    <Dynamics/>
  </ComponentType>

  <ComponentType name="rdf_li" description="One resource in a bag.">
    <Text name="rdf:resource"/>
    <Dynamics/>
  </ComponentType>

  <!-- BioModels qualifiers -->

  <ComponentType name="bqbiol_encodes" extends="baseBqbiol" description="What the entity codes for."/>
  <ComponentType name="bqbiol_hasPart" extends="baseBqbiol" description="A part of the entity."/>
  <ComponentType name="bqbiol_hasProperty" extends="baseBqbiol" description="A trait of the entity."/>
  <ComponentType name="bqbiol_hasVersion" extends="baseBqbiol" description="A variant of the entity."/>
  <ComponentType name="bqbiol_is" extends="baseBqbiol" description="The entity's identity."/>
  <ComponentType name="bqbiol_isDescribedBy" extends="baseBqbiol" description="Literature on the entity."/>
  <ComponentType name="bqbiol_isEncodedBy" extends="baseBqbiol" description="What codes for the entity."/>
  <ComponentType name="bqbiol_isHomologTo" extends="baseBqbiol" description="A homologue of the entity."/>
  <ComponentType name="bqbiol_isPartOf" extends="baseBqbiol" description="A whole that holds the entity."/>
  <ComponentType name="bqbiol_isPropertyOf" extends="baseBqbiol" description="What has the entity as a trait."/>
  <ComponentType name="bqbiol_isVersionOf" extends="baseBqbiol" description="What the entity is a variant of."/>
  <ComponentType name="bqbiol_occursIn" extends="baseBqbiol" description="Where the entity is found."/>
  <ComponentType name="bqbiol_hasTaxon" extends="baseBqbiol" description="The entity's organism."/>
  <ComponentType name="bqmodel_is" extends="baseBqmodel" description="The same model elsewhere."/>
  <ComponentType name="bqmodel_isDescribedBy" extends="baseBqmodel" description="Literature on the model."/>
  <ComponentType name="bqmodel_isDerivedFrom" extends="baseBqmodel" description="An ancestor of the model."/>
  <ComponentType name="bqmodel_isInstanceOf" extends="baseBqmodel" description="A class that the model belongs to."/>
  <ComponentType name="bqmodel_hasInstance" extends="baseBqmodel" description="A special case of the model."/>

  <!-- Publication details -->

  <ComponentType name="dc_title" description="The work's title."/>
  <ComponentType name="dc_description" description="An account of the work."/>
  <ComponentType name="dcterms_abstract" description="The work in brief."/>
  <ComponentType name="dcterms_license" description="The terms of use."/>
  <ComponentType name="dcterms_created" description="When the work was made.">
    <Child name="rdf:Description" type="dcterms_created_description"/>
  </ComponentType>
  <ComponentType name="dcterms_created_description" description="Holds the date of making.">
    <Child name="dcterms:W3CDTF" type="dcterms_date"/>
  </ComponentType>
  <ComponentType name="dcterms_date" description="One W3C date."/>
  <ComponentType name="dcterms_modified" description="When the work was changed.">
    <Child name="rdf:Description" type="dcterms_modified_description"/>
  </ComponentType>
  <ComponentType name="dcterms_modified_description" description="Holds the dates of change.">
    <Child name="dcterms:W3CDTF" type="dcterms_date_list"/>
  </ComponentType>
  <ComponentType name="dcterms_date_list" extends="baseAnnotation_without_ns" description="Several W3C dates."/>
  <ComponentType name="dc_source" extends="baseAnnotation_without_ns" description="Where the work comes from."/>
  <ComponentType name="prism_keyword" extends="baseAnnotation_without_ns" description="Search terms."/>
  <ComponentType name="collex_thumbnail" extends="baseAnnotation_without_ns" description="Small pictures of the work."/>
  <ComponentType name="scoro_successor" extends="baseAnnotation_without_ns" description="Work that follows on from this."/>
  <ComponentType name="rdfs_seeAlso" extends="baseAnnotation_without_ns" description="Further reading."/>
  <ComponentType name="dcterms_references" extends="baseAnnotation_without_ns" description="What the work cites."/>
  <ComponentType name="dc_creator" extends="baseAnnotation_without_ns" description="The authors."/>
  <ComponentType name="dc_contributor" extends="baseAnnotation_without_ns" description="Those who helped."/>
  <ComponentType name="scoro_funder" extends="baseAnnotation_without_ns" description="Who paid for the work."/>

  <!-- People -->

  <ComponentType name="foaf_name" description="A person's name."><Text name="rdf:resource"/></ComponentType>
  <ComponentType name="foaf_homepage" description="A person's web site."><Text name="rdf:resource"/></ComponentType>
  <ComponentType name="foaf_account" description="A person's online account."><Text name="rdf:resource"/></ComponentType>
  <ComponentType name="foaf_fundedBy" description="A person's funder."><Text name="rdf:resource"/></ComponentType>
  <ComponentType name="foaf_mbox" description="A person's email address."><Text name="rdf:resource"/></ComponentType>
  <ComponentType name="foaf_weblog" description="A person's blog."><Text name="rdf:resource"/></ComponentType>
  <ComponentType name="foaf_thumbnail" description="A person's picture."><Text name="rdf:resource"/></ComponentType>
  <ComponentType name="foaf_publications" description="A person's list of papers."><Text name="rdf:resource"/></ComponentType>
  <ComponentType name="orcid_id" description="A person's ORCID."><Text name="rdf:resource"/></ComponentType>

  <!-- Geometry -->

  <ComponentType name="point3DWithDiam" description="A position and a diameter, given as plain numbers of micrometres.">
    <Constant name="MICRON" dimension="length" value="1um"/>
    <Parameter name="x" dimension="none"/>
    <Parameter name="y" dimension="none"/>
    <Parameter name="z" dimension="none"/>
    <Parameter name="diameter" dimension="none"/>
    <DerivedParameter name="radius" dimension="length" value="MICRON * diameter / 2"/>
    <DerivedParameter name="xLength" dimension="length" value="MICRON * x"/>
    <DerivedParameter name="yLength" dimension="length" value="MICRON * y"/>
    <DerivedParameter name="zLength" dimension="length" value="MICRON * z"/>
  </ComponentType>
</Lems>
