Creator "x"
graph [ directed 1 node [ id 1 label "a&#233;&amp;" x [ y 1 ] ] node [ id 2 ]
edge [ source 1 target 2 weight 2.5 ] ]
