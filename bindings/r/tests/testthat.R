testthat::test_check("trophsim")
