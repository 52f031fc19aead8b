namespace ActorPortfolio.Cluster.Tests;

/// <summary>Holds a compute thread at a known point until the test lets it go.</summary>
internal sealed class Gate : IDisposable
{
    private readonly TaskCompletionSource reached = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource opened = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Task Reached => reached.Task.WaitAsync(Wait.Limit);

    public bool IsOpen => opened.Task.IsCompleted;

    public void Pass(bool when = true)
    {
        if (when)
        {
            reached.TrySetResult();
            opened.Task.Wait(Wait.Limit);
        }
    }

    public void Open() => opened.TrySetResult();

    public void Dispose() => Open();
}
