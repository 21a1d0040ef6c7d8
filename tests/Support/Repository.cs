namespace GraphSupOU.Tests;

/// <summary>Finds the checkout's files, and the larger data sets that may lie beside it in ../shared.</summary>
public static class Repository
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string File(string relative) => Path.Combine(Root, relative);

    public static string Shared(string relative) => Path.GetFullPath(Path.Combine(Root, "..", "shared", relative));

    internal static string WhyNoSharedData => Directory.Exists(Shared("data")) ? null : "Needs the data sets in ../shared.";

    private static string FindRoot(string folder) =>
        System.IO.File.Exists(Path.Combine(folder, "GraphSupOU.Functional.sln")) ? folder : FindRoot(Directory.GetParent(folder).FullName);
}
