library(testthat)
library(balletr)

test_check("balletr")
