namespace ActorPortfolio.Experiments;

/// <summary>Keeps the values asked for last. Threads that ask for the same key wait for one computation.</summary>
internal sealed class RecentCache<TKey, TValue>(int capacity)
    where TKey : notnull
{
    private readonly Dictionary<TKey, LinkedListNode<Entry>> nodes = [];
    private readonly LinkedList<Entry> newestFirst = [];
    private readonly Lock gate = new();

    public TValue Get(TKey key, Func<TValue> compute)
    {
        var node = Touch(key, compute);
        try
        {
            return node.Value.Computation.Value;
        }
        catch (Exception error) when (error is not InputException)
        {
            // A refusal would only be repeated, but a lack of memory may pass.
            lock (gate)
            {
                Forget(node);
            }

            throw;
        }
    }

    private LinkedListNode<Entry> Touch(TKey key, Func<TValue> compute)
    {
        lock (gate)
        {
            if (nodes.TryGetValue(key, out var node))
            {
                newestFirst.Remove(node);
                newestFirst.AddFirst(node);
                return node;
            }

            if (nodes.Count >= capacity && newestFirst.Last is { } oldest)
            {
                Forget(oldest);
            }

            node = newestFirst.AddFirst(new Entry(key, new Lazy<TValue>(compute)));
            nodes[key] = node;
            return node;
        }
    }

    private void Forget(LinkedListNode<Entry> node)
    {
        var isStillKept = node.List is not null;
        if (isStillKept)
        {
            newestFirst.Remove(node);
            nodes.Remove(node.Value.Key);
        }
    }

    private readonly record struct Entry(TKey Key, Lazy<TValue> Computation);
}
