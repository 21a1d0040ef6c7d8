namespace GraphSupOU.Cli;

/// <summary>
/// With memory to spare, the runtime lets gigabytes of dead matrices pile up before it collects them.
/// This collects whenever a large heap has grown by a tenth, which is cheap, as such a heap is a few big arrays.
/// The memory stays with the process, since asking the system for it again costs more than the arithmetic done in it.
/// </summary>
internal sealed class HeapTrimmer : IDisposable
{
    private const long Small = 1_500_000_000;
    private readonly Timer timer;
    private long allowed = Small;

    public HeapTrimmer() => timer = new Timer(_ => Trim(), null, 1000, 50);

    public void Dispose() => timer.Dispose();

    private void Trim()
    {
        if (GC.GetTotalMemory(forceFullCollection: false) < allowed)
            return;
        GC.Collect();
        allowed = Math.Max(Small, GC.GetTotalMemory(forceFullCollection: false) * 11 / 10);
    }
}
