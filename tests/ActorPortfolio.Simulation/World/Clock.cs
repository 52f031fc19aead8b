namespace ActorPortfolio.Simulation;

/// <summary>
/// Simulated time. Everything that happens is a step in one queue, taken on one thread, and awaits resume through
/// that queue too. Steps of the same moment keep the order in which they were planned.
/// </summary>
internal sealed class Clock : TimeProvider
{
    private static readonly DateTimeOffset Origin = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly PriorityQueue<Action, (TimeSpan At, long Order)> steps = new();
    private long planned;

    public TimeSpan Now { get; private set; }

    public long Steps { get; private set; }

    public override DateTimeOffset GetUtcNow() => Origin + Now;

    public void After(double seconds, Action step) =>
        steps.Enqueue(step, (Now + TimeSpan.FromSeconds(Math.Max(0, seconds)), planned++));

    public Task WaitAsync(double seconds)
    {
        var over = new TaskCompletionSource();
        After(seconds, over.SetResult);
        return over.Task;
    }

    /// <summary>For work that nobody awaits. If it throws, the simulation ends with that error.</summary>
    public void Watch(Task work) => work.ContinueWith(
        failed => After(0, failed.GetAwaiter().GetResult),
        CancellationToken.None,
        TaskContinuationOptions.OnlyOnFaulted | TaskContinuationOptions.ExecuteSynchronously,
        TaskScheduler.Default);

    /// <summary>Takes steps until the story has ended.</summary>
    public void Run(Func<Task> story, Action afterEachStep)
    {
        var outer = SynchronizationContext.Current;
        SynchronizationContext.SetSynchronizationContext(new Context(this));
        try
        {
            var told = story();
            while (!told.IsCompleted && steps.TryDequeue(out var step, out var when))
            {
                Now = when.At;
                Steps++;
                step();
                afterEachStep();
            }

            Violation.Unless(told.IsCompleted, "Nothing is left to happen, and the story has not ended.");
            told.GetAwaiter().GetResult();
        }
        finally
        {
            SynchronizationContext.SetSynchronizationContext(outer);
        }
    }

    private sealed class Context(Clock clock) : SynchronizationContext
    {
        private readonly int thread = Environment.CurrentManagedThreadId;

        public override void Post(SendOrPostCallback d, object? state)
        {
            Violation.Unless(Environment.CurrentManagedThreadId == thread, "Work has left the simulation's thread.");
            clock.After(0, () => d(state));
        }
    }
}
