using ActorPortfolio.Cluster.Work;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Cluster.Tests;

public sealed class ComputePoolTests
{
    [Fact]
    public async Task Work_runs_off_the_shared_pool()
    {
        using var pool = new ComputePool(1);
        Assert.False(await pool.RunAsync("lane", () => Thread.CurrentThread.IsThreadPoolThread));
        await Assert.ThrowsAsync<DivideByZeroException>(() => pool.RunAsync<int>("lane", () => throw new DivideByZeroException()));
    }

    [Fact]
    public async Task A_new_lane_goes_ahead_of_one_that_has_had_its_turn()
    {
        using var pool = new ComputePool(1);
        using var gate = new Gate();
        var order = new List<string>();
        Task Add(string lane, bool waits = false) => pool.RunAsync(lane, () =>
        {
            gate.Pass(waits);
            order.Add(lane);
            return 0;
        });

        List<Task> jobs = [Add("large", waits: true), Add("large"), Add("large")];
        await gate.Reached;
        jobs.Add(Add("small"));
        gate.Open();
        await Task.WhenAll(jobs);
        Assert.Equal(["large", "small", "large", "large"], order);
    }

    [Fact]
    public async Task A_job_that_yields_lets_another_lane_use_the_only_thread()
    {
        using var pool = new ComputePool(1);
        using var gate = new Gate();
        var started = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var proof = pool.RunAsync("proof", () =>
        {
            for (started.SetResult(); !gate.IsOpen; Thread.Yield())
            {
                Turns.Offer();
            }

            return pool.BusyThreads;
        });

        await started.Task;
        Assert.Equal(1, await pool.RunAsync("small", () => pool.BusyThreads).WaitAsync(Wait.Limit));
        gate.Open();
        Assert.Equal(1, await proof.WaitAsync(Wait.Limit));
    }

    [Fact]
    public async Task Jobs_that_wait_for_a_sleeping_ones_value_let_it_wake_and_take_over_when_it_is_cancelled()
    {
        using var pool = new ComputePool(1);
        using var cancelled = new CancellationTokenSource();
        var begun = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var tuning = new Once<int>(() =>
        {
            for (var isFirst = begun.TrySetResult(); isFirst; Thread.Yield())
            {
                Turns.Offer();
            }

            return 7;
        });
        var owner = pool.RunAsync("one", () => tuning.Value, first: false, cancelled.Token);
        await begun.Task;

        var waits = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var waiter = pool.RunAsync("other", () => waits.TrySetResult() ? tuning.Value : 0);
        await waits.Task.WaitAsync(Wait.Limit);
        await cancelled.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => owner.WaitAsync(Wait.Limit));
        Assert.Equal(7, await waiter.WaitAsync(Wait.Limit));
    }
}
