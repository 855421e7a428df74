<?xml version="1.0" encoding="UTF-8"?>
<LL:SpineML xmlns="http://www.shef.ac.uk/SpineMLNetworkLayer" xmlns:LL="http://www.shef.ac.uk/SpineMLLowLevelNetworkLayer" name="buckets">
  <!-- Each spike adds w * decay = 1 to a bucket, déjà vu or not. -->
  <LL:Population>
    <LL:Neuron name="spike source" size="2" url="SpikeSource"/>
    <LL:Projection dst_population="buckets">
      <LL:Synapse>
        <AllToAllConnection><Delay dimension="ms"><FixedValue value="3"/></Delay></AllToAllConnection>
        <LL:WeightUpdate name="weights" url="parts/weight.xml" input_src_port="spike" input_dst_port="spike">
          <Property name="w" dimension="nA"><FixedValue value="2"/></Property>
        </LL:WeightUpdate>
        <LL:PostSynapse name="pulses" url="parts/pulse.xml" input_src_port="w" input_dst_port="kick" output_src_port="flow" output_dst_port="inflow">
          <Property name="decay" dimension="ms"><FixedValue value="0.5"/></Property>
        </LL:PostSynapse>
      </LL:Synapse>
    </LL:Projection>
  </LL:Population>
  <LL:Population>
    <LL:Neuron name="buckets" size="2" url="parts/bucket.xml">
      <Property name="gain" dimension="?"><FixedValue value="1"/></Property>
    </LL:Neuron>
  </LL:Population>
</LL:SpineML>
