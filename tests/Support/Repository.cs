namespace GraphSupOU.Tests;

/// <summary>
/// Finds the checkout's files, and the larger data sets: in the folder that SUPOU_DATA names, or else beside the checkout.
/// </summary>
public static class Repository
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string File(string relative) => Path.Combine(Root, relative);

    public static string Data(string relative) =>
        Path.GetFullPath(
            Path.Combine(Environment.GetEnvironmentVariable("SUPOU_DATA") ?? Path.Combine(Root, "..", "shared", "data"), relative)
        );

    internal static string WhyNoSharedData => Directory.Exists(Data("")) ? null : "Needs the data sets that data/README.md lists.";

    private static string FindRoot(string folder) =>
        System.IO.File.Exists(Path.Combine(folder, "GraphSupOU.Functional.sln")) ? folder : FindRoot(Directory.GetParent(folder).FullName);
}
