namespace ActorPortfolio.Numerics;

/// <summary>
/// Lets long work share its thread and be cancelled. A loop calls <see cref="Offer"/>, and whoever hosts the thread
/// decides what happens there. Work that is not cancelled gives the same result, whatever the host does.
/// </summary>
internal static class Turns
{
    private static readonly TimeSpan LockPatience = TimeSpan.FromMilliseconds(5);

    [ThreadStatic]
    private static Host? current;

    /// <summary>What cancels this thread's work, for the threads that help with it.</summary>
    public static CancellationToken Cancellation => current?.Cancellation ?? CancellationToken.None;

    /// <summary>May sleep while other work has its turn. Without a host it does nothing.</summary>
    /// <exception cref="OperationCanceledException">The work is no longer wanted.</exception>
    public static void Offer() => current?.Offer();

    /// <summary>Hosts this thread's work until the result is disposed.</summary>
    /// <param name="giveWay">Called at each offer; it returns when the work may go on.</param>
    /// <param name="cancellation">Makes the next offer throw.</param>
    public static IDisposable Hosted(Action? giveWay, CancellationToken cancellation) =>
        current = new Host(current, giveWay, cancellation);

    /// <summary>
    /// Takes a lock that is held across offers; the caller exits it. Its holder may be asleep until a thread is free,
    /// so those who wait for it must offer theirs.
    /// </summary>
    public static void Enter(Lock gate)
    {
        while (!gate.TryEnter(LockPatience))
        {
            Offer();
        }
    }

    private sealed class Host(Host? outer, Action? giveWay, CancellationToken cancellation) : IDisposable
    {
        public CancellationToken Cancellation => cancellation;

        public void Offer()
        {
            cancellation.ThrowIfCancellationRequested();
            giveWay?.Invoke();
            outer?.Offer();
        }

        public void Dispose() => current = outer;
    }
}
