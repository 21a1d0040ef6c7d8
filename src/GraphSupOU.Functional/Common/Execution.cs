namespace GraphSupOU.Functional;

/// <summary>How a long call runs. None of it changes the result.</summary>
public sealed record Execution
{
    /// <summary>The most cores to use. The default is all of them.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Stops the call with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Receives progress, possibly from several threads.</summary>
    public IProgress<WorkProgress>? Progress { get; init; }
}

/// <summary>How far one stage of a long call has come.</summary>
/// <param name="Stage">What is being done, in words.</param>
/// <param name="Done">The pieces finished.</param>
/// <param name="Total">The pieces in this stage.</param>
public sealed record WorkProgress(string Stage, long Done, long Total);
