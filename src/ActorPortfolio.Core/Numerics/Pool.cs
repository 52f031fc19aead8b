namespace ActorPortfolio.Numerics;

/// <summary>Reuses scratch objects between epochs. One use must leave nothing that the next can notice.</summary>
internal sealed class Pool<T>(Func<T> create)
    where T : class
{
    private readonly Stack<T> idle = new();

    /// <summary>An object whose use throws is not reused.</summary>
    public TResult Use<TResult>(Func<T, TResult> work)
    {
        T? item;
        lock (idle)
        {
            idle.TryPop(out item);
        }

        item ??= create();
        var result = work(item);
        lock (idle)
        {
            idle.Push(item);
        }

        return result;
    }
}
