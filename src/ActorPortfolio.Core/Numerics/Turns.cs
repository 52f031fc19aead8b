using System.Diagnostics;

namespace ActorPortfolio.Numerics;

/// <summary>
/// Lets long work share its thread and be cancelled. A loop calls <see cref="Offer"/>, and whoever hosts the thread
/// decides what happens there. Work that is not cancelled gives the same result, whatever the host does.
/// </summary>
internal static class Turns
{
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(5);

    [ThreadStatic]
    private static Host? current;

    [ThreadStatic]
    private static TimeSpan waited;

    /// <summary>A clock for this thread alone, which stands still while the thread waits for other work.</summary>
    public static TimeSpan Clock => Stopwatch.GetElapsedTime(0) - waited;

    /// <summary>This thread's host, for the threads that help it: see <see cref="Helping"/>.</summary>
    public static Host? Current => current;

    /// <summary>May sleep while other work has its turn. Without a host it does nothing.</summary>
    /// <exception cref="OperationCanceledException">The work is no longer wanted.</exception>
    public static void Offer() => current?.Offer();

    /// <summary>Hosts this thread's work until the result is disposed.</summary>
    /// <param name="giveWay">Called at each offer; it returns when the work may go on.</param>
    /// <param name="cancellation">Makes the next offer throw.</param>
    public static IDisposable Hosted(Action? giveWay, CancellationToken cancellation) =>
        current = new Host(current, giveWay, cancellation);

    /// <summary>Has a thread cancelled along with the one that it helps. It has no turn of its own to give.</summary>
    public static IDisposable Helping(Host? helped) =>
        Hosted(() => helped?.ThrowIfCancelled(), CancellationToken.None);

    /// <summary>
    /// Takes a lock that is held across offers; the caller exits it. Its holder may be asleep until a thread is free,
    /// so those who wait for it must offer theirs.
    /// </summary>
    public static void Enter(Lock gate)
    {
        if (!gate.TryEnter())
        {
            WaitUntil(() => gate.TryEnter(Patience));
        }
    }

    /// <summary>Runs a wait with <see cref="Clock"/> stopped.</summary>
    public static void OffTheClock(Action wait)
    {
        var stoppedAt = Clock;
        try
        {
            wait();
        }
        finally
        {
            waited = Stopwatch.GetElapsedTime(0) - stoppedAt;
        }
    }

    private static void WaitUntil(Func<bool> hasEnded) => OffTheClock(() =>
    {
        while (!hasEnded())
        {
            Offer();
        }
    });

    internal sealed class Host(Host? outer, Action? giveWay, CancellationToken cancellation) : IDisposable
    {
        public void ThrowIfCancelled()
        {
            cancellation.ThrowIfCancellationRequested();
            outer?.ThrowIfCancelled();
        }

        public void Offer()
        {
            cancellation.ThrowIfCancellationRequested();
            giveWay?.Invoke();
            outer?.Offer();
        }

        public void Dispose() => current = outer;
    }
}
