<?xml version="1.0"?><ParameterHandler><!-- c --><Time><Step><value>1&lt;2</value></Step><End_20time><![CDATA[1]]></End_20time></Time></ParameterHandler>
