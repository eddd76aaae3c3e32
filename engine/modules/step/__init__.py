"""The modules of STEP. Arrays run PERIOD, REGION, SEX, then GRADE or an age."""
