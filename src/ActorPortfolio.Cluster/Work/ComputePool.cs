using System.Diagnostics;
using ActorPortfolio.Cluster.Diagnostics;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Cluster.Work;

/// <summary>
/// A node's compute threads. They are its own, because long work on the shared pool starves heartbeats. Each experiment
/// has a lane, and the lane that has had the least time goes next, so a small experiment never waits behind a large
/// one. A job that cannot end after a turn is put to sleep at one of its <see cref="Turns.Offer"/>s.
/// </summary>
internal sealed class ComputePool : IDisposable
{
    /// <summary>How long a job should keep its thread, if it can help it.</summary>
    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(50);

    /// <summary>Sleeping costs a new thread, so a job first gets the chance to end by itself.</summary>
    private static readonly TimeSpan LongestTurn = 1.5 * Turn;

    [ThreadStatic]
    private static long jobBegan;

    [ThreadStatic]
    private static long turnBegan;

    private readonly Dictionary<string, Lane> lanes = [];
    private TimeSpan floor;
    private volatile bool disposed;
    private int busy;
    private long epochs;

    /// <param name="threads">For runs. A node without any still gets one, to check submissions.</param>
    public ComputePool(int threads)
    {
        Threads = threads;
        for (var i = 0; i < Math.Max(1, threads); i++)
        {
            StartThread();
        }
    }

    /// <summary>Whether the calling job should end, and leave the rest of its work to another.</summary>
    public static bool TurnIsOver => Stopwatch.GetElapsedTime(jobBegan) >= Turn;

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
    /// <param name="cancellation">Ends the work at its next offer, as the pool's disposal does.</param>
    public Task<T> RunAsync<T>(string lane, Func<T> work, bool first = false, CancellationToken cancellation = default)
    {
        var result = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        Enqueue(lane, new Job(Run, () => result.SetCanceled(CancellationToken.None)), first);
        return result.Task;

        void Run(Lane own)
        {
            try
            {
                cancellation.ThrowIfCancellationRequested();
                using var host = Turns.Hosted(() => GiveWay(own), cancellation);
                result.SetResult(work());
            }
            catch (Exception error)
            {
                result.SetException(error);
            }
        }
    }

    public void Dispose()
    {
        lock (lanes)
        {
            disposed = true;
            foreach (var lane in lanes.Values)
            {
                lane.Jobs.Concat(lane.Sleepers).ToList().ForEach(job => job.Drop());
                lane.Jobs.Clear();
                lane.Sleepers.Clear();
            }

            Monitor.PulseAll(lanes);
        }
    }

    private void StartThread() => new Thread(Serve) { IsBackground = true, Name = "compute" }.Start();

    private void Enqueue(string name, Job job, bool first)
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
                var idle = lanes.Where(old => old.Value is { IsWaiting: false, Running: 0 }).ToList();
                idle.ForEach(old => lanes.Remove(old.Key));
                lanes[name] = lane = new Lane();
            }

            // Time spent idle is no credit.
            lane.Used = lane.Used > floor ? lane.Used : floor;
            _ = first ? lane.Jobs.AddFirst(job) : lane.Jobs.AddLast(job);
            Monitor.Pulse(lanes);
        }
    }

    private void GiveWay(Lane own)
    {
        if (Stopwatch.GetElapsedTime(turnBegan) < LongestTurn)
        {
            return;
        }

        var woken = new TaskCompletionSource();
        lock (lanes)
        {
            if (disposed)
            {
                throw new OperationCanceledException("The node is stopping.");
            }

            // A sleeper of its own lane may hold what this job is waiting for.
            Charge(own);
            if (own.Sleepers.Count == 0 && !lanes.Values.Any(other => other != own && other.IsWaiting))
            {
                floor = own.Used;
                return;
            }

            // Before anything changes, since it is what can fail on a node that is short of memory.
            StartThread();
            Release(own);
            own.Sleepers.Enqueue(new Job(_ => woken.SetResult(), () => woken.SetCanceled(), HandsOver: true));
            Monitor.Pulse(lanes);
        }

        Turns.OffTheClock(() => woken.Task.GetAwaiter().GetResult());
        turnBegan = Stopwatch.GetTimestamp();
    }

    private void Serve()
    {
        while (Take() is var (lane, job))
        {
            jobBegan = turnBegan = Stopwatch.GetTimestamp();
            job.Run(lane);
            if (job.HandsOver)
            {
                return;
            }

            lock (lanes)
            {
                Charge(lane);
                Release(lane);
            }
        }
    }

    private (Lane, Job)? Take()
    {
        lock (lanes)
        {
            while (!disposed)
            {
                // A loop that allocates nothing, so that a full heap cannot end the thread, and with it the process.
                Lane? next = null;
                foreach (var (_, lane) in lanes)
                {
                    next = lane.IsWaiting && (next is null || lane.Used < next.Used) ? lane : next;
                }

                if (next is not null)
                {
                    floor = next.Used;
                    next.Running++;
                    busy++;
                    Metrics.BusyThreads.Add(1);
                    return (next, next.TakeNext());
                }

                Monitor.Wait(lanes);
            }

            return null;
        }
    }

    private static void Charge(Lane lane)
    {
        var now = Stopwatch.GetTimestamp();
        lane.Used += Stopwatch.GetElapsedTime(turnBegan, now);
        turnBegan = now;
    }

    private void Release(Lane lane)
    {
        lane.Running--;
        busy--;
        Metrics.BusyThreads.Add(-1);
    }

    /// <param name="Run">The work.</param>
    /// <param name="Drop">Called instead when the pool is disposed.</param>
    /// <param name="HandsOver">It wakes a sleeping thread, which takes this thread's place.</param>
    private sealed record Job(Action<Lane> Run, Action Drop, bool HandsOver = false);

    private sealed class Lane
    {
        public LinkedList<Job> Jobs { get; } = [];

        /// <summary>Jobs that have begun. They go on before another begins, which keeps their threads few.</summary>
        public Queue<Job> Sleepers { get; } = [];

        public bool IsWaiting => Jobs.Count + Sleepers.Count > 0;

        public TimeSpan Used { get; set; }

        public int Running { get; set; }

        public Job TakeNext()
        {
            if (!Sleepers.TryDequeue(out var job))
            {
                job = Jobs.First!.Value;
                Jobs.RemoveFirst();
            }

            return job;
        }
    }
}
