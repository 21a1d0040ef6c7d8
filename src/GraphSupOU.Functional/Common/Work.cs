using System.Runtime.ExceptionServices;

namespace GraphSupOU.Functional;

/// <summary>
/// The one place where work meets threads. A public function enters its caller's <see cref="Execution"/> for the length of the call,
/// which spares every kernel a parameter. Loop bodies write disjoint outputs, which are added up in a fixed order,
/// so results do not depend on the number of threads.
/// </summary>
internal static class Work
{
    private static readonly Execution Default = new();

    [ThreadStatic]
    private static Execution? current;

    public static Execution Current => current ?? Default;

    /// <summary>The threads that a loop may use. A setting under 1 counts as 1.</summary>
    public static int Threads => Math.Max(Current.Threads, 1);

    /// <summary>Runs under the given settings until disposed. Null keeps those of the enclosing call.</summary>
    public static Scope Enter(Execution? execution)
    {
        execution?.Cancellation.ThrowIfCancellationRequested();
        var scope = new Scope(current);
        current = execution ?? current;
        return scope;
    }

    /// <summary>Runs a call under the given settings. An error thrown from deep within, as by a failed solve, is returned.</summary>
    public static Fin<T> Run<T>(Execution? execution, Func<Fin<T>> call)
    {
        using var scope = Enter(execution);
        try
        {
            return call();
        }
        catch (SupOUException failure)
        {
            return ResultExtensions.Combine(failure.Errors);
        }
    }

    public static void ThrowIfCancelled() => Current.Cancellation.ThrowIfCancellationRequested();

    /// <summary>A cancellation point that also tells the caller how far a stage has come.</summary>
    public static void Report(string stage, long done, long total)
    {
        ThrowIfCancelled();
        Current.Progress?.Report(new WorkProgress(stage, done, total));
    }

    /// <summary>
    /// A parallel loop, which reports progress if it names its stage. Loops inside it run on one thread and report nothing.
    /// </summary>
    public static void For(int count, Action<int> body, string? stage = null) => For(count, () => 0, (i, _) => body(i), stage);

    /// <summary>A parallel loop in which each thread makes its own scratch space once.</summary>
    public static void For<TScratch>(int count, Func<TScratch> newScratch, Action<int, TScratch> body, string? stage = null)
    {
        if (count <= 0)
            return;
        var outer = Current;
        var threads = Math.Min(Threads, count);
        var inner = count == 1 ? outer : outer with { Threads = 1, Progress = null };
        int next = -1,
            done = 0;
        ExceptionDispatchInfo? failure = null;

        void Drain()
        {
            using var scope = Enter(inner);
            var scratch = newScratch();
            for (int i; failure is null && (i = Interlocked.Increment(ref next)) < count;)
            {
                outer.Cancellation.ThrowIfCancellationRequested();
                body(i, scratch);
                if (stage is not null)
                    outer.Progress?.Report(new WorkProgress(stage, Interlocked.Increment(ref done), count));
            }
        }

        if (threads == 1)
        {
            Drain();
            return;
        }
        Parallel.For(0, threads, _ =>
        {
            try
            {
                Drain();
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);
            }
        });
        failure?.Throw();
    }

    public static T[] Map<T>(int count, Func<int, T> body, string? stage = null)
    {
        var results = new T[count];
        For(count, i => results[i] = body(i), stage);
        return results;
    }

    public static T[] Map<T, TScratch>(int count, Func<TScratch> newScratch, Func<int, TScratch, T> body, string? stage = null)
    {
        var results = new T[count];
        For(count, newScratch, (i, scratch) => results[i] = body(i, scratch), stage);
        return results;
    }

    internal readonly struct Scope(Execution? previous) : IDisposable
    {
        public void Dispose() => current = previous;
    }
}
