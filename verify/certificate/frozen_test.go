package certificate_test

// The instance of testdata/version1.cert.
const (
	frozenDue     = 366872
	frozenOptimum = 719197015
)

var frozenJobs = [][3]int64{
	{857142, 450, 45},
	{672751, 5, 412},
	{54784, 976, 654},
	{904984, 558, 182},
	{120226, 827, 468},
}
