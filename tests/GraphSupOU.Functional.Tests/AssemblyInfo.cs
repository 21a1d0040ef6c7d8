[assembly: FsCheck.Xunit.Properties(Arbitrary = [typeof(FullArbitraries)])]
