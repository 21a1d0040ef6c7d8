namespace GraphSupOU.IO;

/// <summary>A refusal by the file system, in the user's words. The runtime's own text names its types and our temporary files.</summary>
internal static class FileFault
{
    // An IOException carries errno on Unix, and an HRESULT on Windows.
    private const int AlreadyExists = 17;
    private const int NoSpace = 28;
    private const int ReadOnly = 30;
    private const int WindowsInUse = unchecked((int)0x80070020);
    private const int WindowsNoSpace = unchecked((int)0x80070070);
    private static readonly int WouldBlock = OperatingSystem.IsLinux() ? 11 : 35;
    private static readonly int OverQuota = OperatingSystem.IsLinux() ? 122 : 69;

    /// <summary>Whether a file could not be opened because another holds its lock.</summary>
    public static bool IsInUse(Exception exception) => exception.HResult == WindowsInUse || exception.HResult == WouldBlock;

    /// <summary>The cause and the fix, as whole sentences.</summary>
    public static string Explain(Exception exception) =>
        exception switch
        {
            UnauthorizedAccessException => "Permission was refused. Change the permissions, or choose another place.",
            PathTooLongException => "The path, or a name in it, is too long. Choose a shorter one.",
            FileNotFoundException => "A file was moved or deleted while it was needed. Put it back, and try again.",
            DirectoryNotFoundException or { HResult: AlreadyExists } =>
                "A folder on its path is a file, or cannot be made there. Check the path.",
            ArgumentOutOfRangeException => "A file would be larger than the system allows. Raise the limit, or choose another disk.",
            { HResult: ReadOnly } => "The disk is read-only. Choose another place.",
            _ when exception.HResult is NoSpace or WindowsNoSpace || exception.HResult == OverQuota =>
                "The disk or your quota is full. Free some space, or choose another place.",
            _ when IsInUse(exception) => "Another run or program is using it. Wait for that to end, or choose another place.",
            _ => "The system reported a fault. Check the path, and that the disk is connected and has room.",
        };
}
