namespace ActorPortfolio.Simulation;

/// <summary>An actor system, from its start to its end. Nothing happens in it while it is stalled, or after.</summary>
internal sealed class Life(Clock clock, Node? node)
{
    public bool IsOver { get; set; }

    public void After(double seconds, Action step) => clock.After(seconds, () =>
    {
        if (IsOver)
        {
            return;
        }

        if (node?.StalledUntil > clock.Now)
        {
            After((node.StalledUntil - clock.Now).TotalSeconds + 1e-6, step);
        }
        else
        {
            step();
        }
    });

    public void Every(TimeSpan interval, Action step) => After(interval.TotalSeconds, () =>
    {
        step();
        Every(interval, step);
    });

    /// <summary>Never ends if the life does first.</summary>
    public Task WaitAsync(double seconds)
    {
        var over = new TaskCompletionSource();
        After(seconds, over.SetResult);
        return over.Task;
    }
}
