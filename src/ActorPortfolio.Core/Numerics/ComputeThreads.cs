using System.Runtime.ExceptionServices;

namespace ActorPortfolio.Numerics;

/// <summary>
/// Parallel loops on threads of their own. Long work on the shared pool would starve a cluster node's heartbeats.
/// An instance keeps its threads between loops, and serves one loop at a time. Each item begins with an offer of the
/// caller's turn, and what cancels the caller cancels its helpers.
/// </summary>
internal sealed class ComputeThreads : IDisposable
{
    private readonly Barrier gate;
    private readonly Thread[] helpers;
    private Action<int>? body;
    private Turns.Host? host;
    private int count;
    private int next;
    private ExceptionDispatchInfo? failure;

    /// <param name="threads">The calling thread counts as one of them.</param>
    public ComputeThreads(int threads)
    {
        helpers = new Thread[Math.Max(threads, 1) - 1];
        gate = new Barrier(helpers.Length + 1);
        for (var i = 0; i < helpers.Length; i++)
        {
            helpers[i] = new Thread(Serve) { IsBackground = true, Name = "compute" };
            helpers[i].Start();
        }
    }

    public int Count => helpers.Length + 1;

    public static void For(int count, int threads, Action<int> body)
    {
        using var pool = new ComputeThreads(Math.Min(threads, count));
        pool.For(count, body);
    }

    /// <summary>Hands out 0 … count − 1 in order, and rethrows the first exception as it was thrown.</summary>
    public void For(int count, Action<int> body)
    {
        this.body = body;
        this.count = count;
        host = Turns.Current;
        next = 0;
        failure = null;
        gate.SignalAndWait();
        Work(body);
        this.body = null;
        failure?.Throw();
    }

    public void Dispose()
    {
        // A helper that passes the gate and finds no body ends.
        gate.SignalAndWait();
        foreach (var helper in helpers)
        {
            helper.Join();
        }

        gate.Dispose();
    }

    private void Serve()
    {
        gate.SignalAndWait();
        while (body is { } work)
        {
            using (Turns.Helping(host))
            {
                Work(work);
            }

            gate.SignalAndWait();
        }
    }

    private void Work(Action<int> work)
    {
        try
        {
            while (failure is null)
            {
                var index = Interlocked.Increment(ref next) - 1;
                if (index >= count)
                {
                    break;
                }

                Turns.Offer();
                work(index);
            }
        }
        catch (Exception error)
        {
            Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
        }

        gate.SignalAndWait();
    }
}
