using ActorPortfolio.Cluster.Coordination;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;

namespace ActorPortfolio.Cluster.Tests;

public sealed class SchedulerTests : SchedulerBench
{
    [Fact]
    public void Runs_of_unknown_length_come_one_per_thread_and_short_ones_in_batches()
    {
        var experiment = Open("e", SimulatedSource.PlanOf(1000));
        Assert.Equal([0, 1], Given(Ask("a", 2)));
        Assert.InRange(Given(Ask("a", 2, Lane(experiment, [], Runs.Outcome(0, 0.01), Runs.Outcome(1, 0.01)))).Count, 50, 51);
    }

    [Fact]
    public void The_best_so_far_counts_a_run_that_has_ended_and_is_not_yet_stored()
    {
        var experiment = Open("e", SimulatedSource.PlanOf(9));
        Ask("a", 2);
        Ask("a", 2, Lane(experiment, [0], Runs.Outcome(1)));
        Assert.Equal(1, experiment.Describe([new RunProgress { Run = 0, Value = 0.5 }], Now).Best);
    }

    [Fact]
    public void Each_worker_starts_a_cell_of_its_own()
    {
        Open("e", SimulatedSource.PlanOf(30, new ExperimentCell([]), new ExperimentCell([])));
        Assert.Equal([[0], [30], [1]], new[] { Given(Ask("a", 1)), Given(Ask("b", 1)), Given(Ask("c", 1)) });
    }

    [Fact]
    public void The_cells_of_a_block_take_turns()
    {
        ExperimentCell[] cells = [new([]), new([]), new([]), new([])];
        Open("e", SimulatedSource.PlanOf(3, cells), new Footprint(0, 0, CellsAtOnce: 3));
        Assert.Equal([0, 3, 6, 1, 4, 7, 2, 5, 8, 9, 10, 11], Given(Ask("a", 12)));
    }

    [Fact]
    public void Experiments_whose_runs_never_end_leave_their_places_to_others()
    {
        List<LiveExperiment> endless = [.. "abcd".Select(id => Open($"{id}", SimulatedSource.PlanOf(1)))];
        var later = Open("later", SimulatedSource.PlanOf(3));
        Ask("w", 1);
        LaneReport[] lanes = [.. endless.Select(experiment => Lane(experiment, [0]))];

        Ask("w", 1, lanes);
        Assert.Equal(0, later.Board.HeldBy("w"));

        Now += TimeSpan.FromSeconds(5.1);
        Ask("w", 1, lanes);
        Assert.Equal(1, later.Board.HeldBy("w"));
    }

    [Fact]
    public void A_grant_that_was_lost_is_given_again()
    {
        Open("e", SimulatedSource.PlanOf(5));
        Assert.Equal(Given(Ask("a", 2)), Given(Ask("a", 2)));
    }

    [Fact]
    public void A_report_that_was_overtaken_changes_nothing()
    {
        var experiment = Open("e", SimulatedSource.PlanOf(5));
        Ask("a", 2);
        Assert.Empty(Scheduler.Answer(new WorkReport { Address = "a", Sequence = 0 }, TimeSpan.Zero).Lanes);
        Assert.Equal(2, experiment.Board.HeldBy("a"));
    }

    [Fact]
    public void A_lost_workers_run_goes_to_another_with_its_checkpoint_and_is_revoked_when_it_returns()
    {
        var experiment = Open("e", SimulatedSource.PlanOf(1));
        Ask("a", 1);
        Ask("b", 1);
        var lane = Lane(experiment, [0]);
        lane.Checkpoints.Add(new CheckpointRecord { Run = 0, Epoch = 7 });
        Ask("a", 1, lane);
        Assert.Empty(Scheduler.WorkersToWake(Now));

        Scheduler.Lose("a");
        Assert.Equal(["b"], Scheduler.WorkersToWake(Now));
        Assert.Equal(7, Ask("b", 1).Lanes.Single().Assignments.Single().Checkpoint.Epoch);
        Assert.Equal([0], Ask("a", 1, Lane(experiment, [0])).Lanes.Single().Revoked);
    }

    [Fact]
    public void A_new_coordinator_lets_workers_keep_what_they_hold()
    {
        var experiment = Open("e", SimulatedSource.PlanOf(3));
        Assert.Empty(Ask("a", 1, Lane(experiment, [0])).Lanes.Single().Revoked);
        Assert.Equal([1], Given(Ask("b", 1)));
    }

    [Fact]
    public void A_small_experiment_reaches_a_busy_worker_however_many_large_ones_came_first()
    {
        var large = Enumerable.Range(0, 20).Select(index => Open($"large{index}", SimulatedSource.PlanOf(1000))).ToList();
        var lanes = Ask("a", 1).Lanes
            .Select(lane => Lane(Scheduler.Experiments[lane.Experiment.Id], [lane.Assignments[0].Run]))
            .ToArray();
        Assert.InRange(lanes.Length, 1, 8);

        var small = Open("small", SimulatedSource.PlanOf(2));
        Ask("a", 1, lanes);
        Assert.Equal(1, small.Board.HeldBy("a"));
        Assert.Equal(Statuses.Queued, large[^1].Describe([], TimeSpan.Zero).Status);
    }

    [Fact]
    public void Experiments_of_one_run_go_to_idle_workers_rather_than_all_to_the_first_that_asks()
    {
        Ask("b", 1);
        Open("one", SimulatedSource.PlanOf(1));
        Open("two", SimulatedSource.PlanOf(1));
        Assert.Equal(("one", "two"), (Ask("a", 1).Lanes.Single().Experiment.Id, Ask("b", 1).Lanes.Single().Experiment.Id));
    }

    [Fact]
    public void A_team_gets_the_idle_threads_of_its_own_node_first()
    {
        var experiment = Open("e", SimulatedSource.PlanOf(1));
        Ask("b", 2);
        Ask("a", 4);
        var lane = Lane(experiment, [0]);
        lane.Progress.Add(new RunProgress { Run = 0, ThreadsWanted = 4 });
        Assert.Equal(["b", "b", "a", "a"], Ask("b", 2, lane).Lanes.Single().Placements.Single().Hosts);
    }

    [Fact]
    public void An_experiment_that_the_coordinator_does_not_run_is_stopped() =>
        Assert.True(Ask("a", 1, new LaneReport { Experiment = new ExperimentRef { Id = "gone" }, Held = { 1 } }).Lanes.Single().Stop);
}
