using ActorPortfolio.Numerics;

namespace ActorPortfolio.Experiments;

/// <summary>Keeps the values asked for last. Threads that ask for the same key wait for one computation.</summary>
internal sealed class RecentCache<TKey, TValue>(int capacity)
    where TKey : notnull
{
    private readonly Dictionary<TKey, LinkedListNode<Entry>> nodes = [];
    private readonly LinkedList<Entry> newestFirst = [];
    private readonly Lock gate = new();

    public TValue Get(TKey key, Func<TValue> compute) => Touch(key, compute).Get(compute);

    private Once<TValue> Touch(TKey key, Func<TValue> compute)
    {
        lock (gate)
        {
            if (nodes.TryGetValue(key, out var node))
            {
                newestFirst.Remove(node);
                newestFirst.AddFirst(node);
                return node.Value.Computation;
            }

            if (nodes.Count >= capacity && newestFirst.Last is { } oldest)
            {
                newestFirst.Remove(oldest);
                nodes.Remove(oldest.Value.Key);
            }

            node = newestFirst.AddFirst(new Entry(key, new Once<TValue>(compute)));
            nodes[key] = node;
            return node.Value.Computation;
        }
    }

    private readonly record struct Entry(TKey Key, Once<TValue> Computation);
}
