using ActorPortfolio.Cluster.Clients;
using ActorPortfolio.Cluster.Nodes;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Experiments;
using ActorPortfolio.Numerics;
using ActorPortfolio.Runs.Results;
using ActorPortfolio.Runs.Teams;

namespace ActorPortfolio.Cluster.Tests;

/// <summary>Checking a submission is long work like any other.</summary>
public sealed class AdmissionTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly TaskCompletionSource checking = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource stopped = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task An_endless_check_shares_the_only_thread_and_ends_on_cancel_or_when_its_client_goes(bool cancels)
    {
        await using var node = await TestNode.UpAsync(new NodeSettings { Store = folder.Store(), Sources = SourceOf });
        await using var connection = new RemoteCluster([node.Address], null);
        using var gone = new CancellationTokenSource();
        var submission = new ExperimentClient(connection)
            .SubmitAsync("endless", SimulatedSource.PlanOf(1), SimulatedSource.Data, gone.Token);
        await checking.Task.WaitAsync(Wait.Limit);
        Assert.Equal(Statuses.Finished, (await node.Client.RunAsync(SimulatedSource.PlanOf(5))).Status.Status);

        await (cancels ? node.Client.CancelAsync("endless") : gone.CancelAsync());
        await stopped.Task.WaitAsync(Wait.Limit);
        var error = await Assert.ThrowsAnyAsync<Exception>(() => submission);
        Assert.True(cancels ? error is InputException : error is OperationCanceledException, $"{error}");
        Assert.Single(await node.Client.ListAsync());
    }

    private IRunSource SourceOf(ExperimentPlan plan, Markets.MarketData data) =>
        plan.RunCount == 1 ? new EndlessCheck(checking, stopped) : new SimulatedSource(plan);

    private sealed class EndlessCheck(TaskCompletionSource checking, TaskCompletionSource stopped) : IRunSource
    {
        public void Validate()
        {
            try
            {
                for (checking.TrySetResult(); ; Thread.Sleep(1))
                {
                    Turns.Offer();
                }
            }
            finally
            {
                stopped.TrySetResult();
            }
        }

        public IRun Open(int run, RunOutcome? previous) => throw new NotSupportedException();

        public RunOutcome Succeeded(int run, RunOutcome? previous, OptimizeResult result) =>
            throw new NotSupportedException();

        public RunOutcome Failed(int run, RunOutcome? previous, string message) => throw new NotSupportedException();
    }
}
