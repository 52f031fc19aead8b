using System.Diagnostics;
using ActorPortfolio.Cluster.Diagnostics;

namespace ActorPortfolio.Cluster.Work;

/// <summary>
/// A node's compute threads. They are its own, because long work on the shared pool starves heartbeats. Each experiment
/// has a lane, and the lane that has had the least time goes next, so a small experiment never waits behind a large one.
/// </summary>
internal sealed class ComputePool : IDisposable
{
    [ThreadStatic]
    private static long turnBegan;

    private readonly Dictionary<string, Lane> lanes = [];
    private TimeSpan floor;
    private bool disposed;
    private int busy;
    private long epochs;

    public ComputePool(int threads)
    {
        Threads = threads;
        for (var i = 0; i < threads; i++)
        {
            StartThread();
        }
    }

    /// <summary>How long a job should keep its thread, if it can help it.</summary>
    public static TimeSpan Turn { get; } = TimeSpan.FromMilliseconds(50);

    public static bool TurnIsOver => Stopwatch.GetElapsedTime(turnBegan) >= Turn;

    public int Threads { get; }

    public int BusyThreads => Volatile.Read(ref busy);

    public long EpochsDone => Interlocked.Read(ref epochs);

    public void CountEpochs(int count)
    {
        Interlocked.Add(ref epochs, count);
        Metrics.Epochs.Add(count);
    }

    /// <param name="lane">The experiment.</param>
    /// <param name="work">Runs on a compute thread.</param>
    /// <param name="first">Goes ahead of its lane's other jobs, for a short job that others will follow from.</param>
    public Task<T> RunAsync<T>(string lane, Func<T> work, bool first = false)
    {
        var result = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        Enqueue(lane, first, new Job(Run, () => result.SetCanceled()));
        return result.Task;

        void Run()
        {
            try
            {
                result.SetResult(work());
            }
            catch (Exception error)
            {
                result.SetException(error);
            }
        }
    }

    /// <summary>For a job that cannot end early, such as a proof: if other lanes wait, it sleeps until its next turn.</summary>
    public void Yield(string lane)
    {
        if (!TurnIsOver)
        {
            return;
        }

        var resumed = new TaskCompletionSource();
        lock (lanes)
        {
            if (!lanes.Any(other => other.Key != lane && other.Value.Jobs.Count > 0))
            {
                return;
            }

            EndTurn(lanes[lane]);
            Enqueue(lane, first: true, new Job(resumed.SetResult, resumed.SetResult, HandsOver: true));
        }

        StartThread();
        resumed.Task.Wait();
        turnBegan = Stopwatch.GetTimestamp();
    }

    public void Dispose()
    {
        lock (lanes)
        {
            disposed = true;
            foreach (var lane in lanes.Values)
            {
                lane.Jobs.ToList().ForEach(job => job.Drop());
                lane.Jobs.Clear();
            }

            Monitor.PulseAll(lanes);
        }
    }

    private void StartThread() => new Thread(Serve) { IsBackground = true, Name = "compute" }.Start();

    private void Enqueue(string name, bool first, Job job)
    {
        lock (lanes)
        {
            if (disposed)
            {
                job.Drop();
                return;
            }

            if (!lanes.TryGetValue(name, out var lane))
            {
                lanes.Where(old => old.Value is { Jobs.Count: 0, Running: 0 }).ToList().ForEach(old => lanes.Remove(old.Key));
                lanes[name] = lane = new Lane();
            }

            // Time spent idle is no credit.
            lane.Used = lane.Used > floor ? lane.Used : floor;
            _ = first ? lane.Jobs.AddFirst(job) : lane.Jobs.AddLast(job);
            Monitor.Pulse(lanes);
        }
    }

    private void Serve()
    {
        while (Take() is var (lane, job))
        {
            turnBegan = Stopwatch.GetTimestamp();
            job.Run();
            if (job.HandsOver)
            {
                return;
            }

            lock (lanes)
            {
                EndTurn(lane);
            }
        }
    }

    private (Lane, Job)? Take()
    {
        lock (lanes)
        {
            while (!disposed)
            {
                if (lanes.Values.Where(lane => lane.Jobs.Count > 0).MinBy(lane => lane.Used) is { Jobs.First.Value: var job } next)
                {
                    next.Jobs.RemoveFirst();
                    (floor, next.Running, busy) = (next.Used, next.Running + 1, busy + 1);
                    Metrics.BusyThreads.Add(1);
                    return (next, job);
                }

                Monitor.Wait(lanes);
            }

            return null;
        }
    }

    private void EndTurn(Lane lane)
    {
        (lane.Used, lane.Running, busy) = (lane.Used + Stopwatch.GetElapsedTime(turnBegan), lane.Running - 1, busy - 1);
        Metrics.BusyThreads.Add(-1);
    }

    /// <param name="Run">The work.</param>
    /// <param name="Drop">Called instead when the pool is disposed.</param>
    /// <param name="HandsOver">It wakes a thread that yielded, which takes this thread's place.</param>
    private sealed record Job(Action Run, Action Drop, bool HandsOver = false);

    private sealed class Lane
    {
        public LinkedList<Job> Jobs { get; } = [];

        public TimeSpan Used { get; set; }

        public int Running { get; set; }
    }
}
