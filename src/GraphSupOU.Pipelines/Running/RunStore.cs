namespace GraphSupOU.Pipelines;

/// <summary>Where the runs of a study come from. This one just does them.</summary>
internal class RunStore
{
    public static RunStore InMemory { get; } = new();

    /// <summary>Whether only some of the runs are done here, so that there is nothing to summarise.</summary>
    public virtual bool IsShard => false;

    /// <summary>The records of every run, in order.</summary>
    public virtual Fin<ValueList<FitRecord>[]> Runs(string stage, int count, Func<int, ValueList<FitRecord>> run) =>
        Work.Map(count, run, stage);
}
