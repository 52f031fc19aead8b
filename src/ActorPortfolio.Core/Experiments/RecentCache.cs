namespace ActorPortfolio.Experiments;

/// <summary>Keeps the values that were asked for last. Threads that ask for the same key wait for one computation.</summary>
internal sealed class RecentCache<TKey, TValue>(int capacity)
    where TKey : notnull
{
    private readonly Dictionary<TKey, LinkedListNode<(TKey Key, Lazy<TValue> Value)>> entries = [];
    private readonly LinkedList<(TKey Key, Lazy<TValue> Value)> newestFirst = [];
    private readonly Lock gate = new();

    public TValue Get(TKey key, Func<TValue> compute)
    {
        var entry = Touch(key, compute);
        try
        {
            return entry.Value.Value.Value;
        }
        catch (Exception error) when (error is not InputException)
        {
            // A refusal would only be repeated, but a lack of memory may pass.
            lock (gate)
            {
                Forget(entry);
            }

            throw;
        }
    }

    private LinkedListNode<(TKey Key, Lazy<TValue> Value)> Touch(TKey key, Func<TValue> compute)
    {
        lock (gate)
        {
            if (entries.TryGetValue(key, out var entry))
            {
                newestFirst.Remove(entry);
                newestFirst.AddFirst(entry);
                return entry;
            }

            if (entries.Count >= capacity && newestFirst.Last is { } oldest)
            {
                Forget(oldest);
            }

            return entries[key] = newestFirst.AddFirst((key, new Lazy<TValue>(compute)));
        }
    }

    private void Forget(LinkedListNode<(TKey Key, Lazy<TValue> Value)> entry)
    {
        if (entry.List is not null)
        {
            newestFirst.Remove(entry);
            entries.Remove(entry.Value.Key);
        }
    }
}
