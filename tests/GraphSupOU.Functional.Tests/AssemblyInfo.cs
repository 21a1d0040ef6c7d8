[assembly: FsCheck.Xunit.Properties(Arbitrary = [typeof(Arbitraries)])]
