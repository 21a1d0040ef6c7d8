namespace GraphSupOU.Functional;

/// <summary>
/// A value derived from a record's data, computed on first use. All instances are equal, so a cache never affects its record's equality.
/// Unlike <see cref="Lazy{T}"/> it does not remember a cancellation.
/// </summary>
internal sealed class Cached<T>
{
    private readonly Lock gate = new();
    private T? value;
    private volatile bool known;

    public T Get(Func<T> compute)
    {
        if (known)
            return value!;
        lock (gate)
        {
            if (!known)
                (value, known) = (compute(), true);
            return value!;
        }
    }

    public override bool Equals(object? obj) => obj is Cached<T>;

    public override int GetHashCode() => 0;
}

/// <summary>A <see cref="Cached{T}"/> value for each key.</summary>
internal sealed record Cached<TKey, T>
    where TKey : notnull
{
    private readonly Cached<System.Collections.Concurrent.ConcurrentDictionary<TKey, Cached<T>>> entries = new();

    public T Get(TKey key, Func<TKey, T> compute) => entries.Get(() => new()).GetOrAdd(key, _ => new()).Get(() => compute(key));
}
