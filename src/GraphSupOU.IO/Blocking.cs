namespace GraphSupOU.IO;

/// <summary>
/// Waits for Parquet.Net, which is asynchronous only. The calls run on the thread pool, so a caller's UI thread cannot deadlock.
/// </summary>
internal static class Blocking
{
    public static T Result<T>(Func<Task<T>> call) => Task.Run(call).GetAwaiter().GetResult();

    public static void Wait(Func<ValueTask> call) => Task.Run(() => call().AsTask()).GetAwaiter().GetResult();
}
