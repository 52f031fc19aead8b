using ActorPortfolio.Cluster.Coordination;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;

namespace ActorPortfolio.Cluster.Tests;

/// <summary>How the scheduler treats small nodes, failing nodes, and runs that kill nodes.</summary>
public sealed class BadNodeTests : SchedulerBench
{
    [Fact]
    public void A_worker_gets_as_many_runs_as_fit_and_one_that_is_too_small_is_named()
    {
        var experiment = Open("e", SimulatedSource.PlanOf(100), new Footprint(100_000_000, 50_000_000, 1));
        (Memory["small"], Memory["middling"]) = (149_000_000, 260_000_000);
        Assert.Empty(Given(Ask("small", 8)));
        Assert.Equal("Waiting for a worker with enough memory.", Scheduler.Describe(experiment, Now).Note);

        Assert.Equal(3, Given(Ask("middling", 8)).Count);
        var warning = Assert.Single(Scheduler.Describe(experiment, Now).Warnings);
        Assert.Equal("A run needs about 150 MB of memory, so none goes to small (149 MB).", warning);
    }

    [Fact]
    public void An_idle_worker_that_is_too_small_does_not_keep_an_experiment_from_a_busy_one()
    {
        var first = Open("first", SimulatedSource.PlanOf(1));
        Ask("large", 1);
        Memory["small"] = 1;
        Ask("small", 1);
        var second = Open("second", SimulatedSource.PlanOf(1), new Footprint(100, 100, 1));
        Ask("large", 1, Lane(first, [0]));
        Assert.Equal(1, second.Board.HeldBy("large"));
    }

    [Fact]
    public void Nor_does_an_idle_worker_that_has_failed_the_run()
    {
        var first = Open("first", SimulatedSource.PlanOf(1));
        Ask("good", 1);
        var second = Open("second", SimulatedSource.PlanOf(1));
        Ask("bad", 1);
        Assert.Empty(Given(Ask("bad", 1, Failing(second, 0))));
        Ask("good", 1, Lane(first, [0]));
        Assert.Equal(1, second.Board.HeldBy("good"));
    }

    [Fact]
    public void A_node_that_keeps_failing_is_rested_from_that_experiment_alone_and_its_runs_go_elsewhere()
    {
        var experiment = Open("e", SimulatedSource.PlanOf(20));
        Assert.Equal([0, 1, 2], Given(Ask("bad", 3)));
        Assert.Equal([3], Given(Ask("good", 1)));
        Assert.Empty(Given(Ask("bad", 3, Failing(experiment, 0, 1, 2))));
        Assert.StartsWith("bad keeps failing", Assert.Single(Scheduler.Describe(experiment, Now).Warnings));
        Assert.Equal([0], Given(Ask("good", 1, Lane(experiment, [], Runs.Outcome(3)))));

        var other = Open("other", SimulatedSource.PlanOf(1));
        Assert.Equal("other", Ask("bad", 3).Lanes.Single().Experiment.Id);

        Now += TimeSpan.FromSeconds(10);
        Assert.Equal([4], Given(Ask("bad", 3, Lane(other, [0]))));
    }

    [Fact]
    public void A_node_that_is_shown_to_be_at_fault_spoils_no_run_even_when_it_is_the_only_one()
    {
        var experiment = Open("e", SimulatedSource.PlanOf(5));
        Ask("bad", 3);
        Ask("good", 1);
        Ask("bad", 3, Failing(experiment, 0, 1, 2));
        Ask("good", 1, Lane(experiment, [], Runs.Outcome(3)));
        Ask("good", 1, Lane(experiment, [], Runs.Outcome(0)));
        Scheduler.Lose("good");

        for (var (second, held) = (0, new List<int>()); second < 300; second++, Now += TimeSpan.FromSeconds(1))
        {
            held = Given(Ask("bad", 3, Failing(experiment, [.. held])));
        }

        Assert.Equal(3, experiment.Board.Remaining);
        Assert.Equal("Waiting for a worker that does not fail its runs.", Scheduler.Describe(experiment, Now).Note);
    }

    [Fact]
    public void A_run_that_kills_four_workers_is_set_aside_with_its_later_windows_and_its_companion_is_not()
    {
        var experiment = Open("e", SimulatedSource.PlanOf(1, new([], Windows: 3, Linked: true), new([])));
        foreach (var worker in new[] { "a", "b" })
        {
            Assert.Equal([0, 3], Given(Ask(worker, 2)));
            Scheduler.Lose(worker);
        }

        foreach (var (worker, seconds) in new[] { ("c", 30.0), ("d", 120.0) })
        {
            var alone = Ask(worker, 2).Lanes.Single().Assignments.Single();
            Assert.Equal((0, seconds), (alone.Run, alone.AloneSeconds));
            Scheduler.Lose(worker);
        }

        Assert.Equal([0, 1, 2], experiment.BeginWrite()!.Select(outcome => outcome.Run));
        Assert.Contains("kills its worker", Assert.Single(Log.Events("run-set-aside")).ToString());
        Assert.Equal([3], Given(Ask("e", 2)));
    }

    [Fact]
    public void Losses_count_only_if_the_process_has_died()
    {
        var experiment = Open("e", SimulatedSource.PlanOf(1));
        for (var partition = 0; partition < 5; partition++)
        {
            Ask("a", 1);
            Scheduler.Lose("a");
        }

        Ask("a", 1);
        Assert.Equal(0, experiment.Attempts.LossesOf(0));

        Processes["a"] = "started again before it was missed";
        Ask("a", 1);
        Assert.Equal(1, experiment.Attempts.LossesOf(0));
    }

    private static LaneReport Failing(LiveExperiment experiment, params int[] runs) => new()
    {
        Experiment = experiment.Row.Ref,
        Setbacks = { runs.Select(run => new Setback { Run = run, Reason = "Broken." }) },
    };
}
