using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;

namespace ActorPortfolio.Simulation;

/// <summary>
/// One seed from start to end. Operators submit and meddle while faults strike. Then the faults stop, every experiment
/// must end, a retry must mend what the faults have spoilt, and deleting all must leave an empty store.
/// </summary>
internal sealed class Story
{
    /// <summary>Until the first coordinator has heard of every worker.</summary>
    private const double SecondsToAssemble = 2;

    private const double SecondsToStop = 2;
    private const int MostQuickRetries = 3;
    private static readonly TimeSpan LongestStory = TimeSpan.FromHours(3);

    private readonly SimulatedCluster world;
    private readonly Scenario scenario;
    private readonly Operator desk;
    private readonly StoreWatch store;

    private Story(SimulatedCluster world)
    {
        this.world = world;
        scenario = new Scenario(world);
        desk = new Operator(world);
        store = new StoreWatch(world) { SoundRunsMayFail = scenario.Trouble == Trouble.Storm };
    }

    /// <exception cref="Violation">The cluster has broken a promise.</exception>
    /// <returns>The number of steps.</returns>
    public static long Tell(long seed, Trace trace)
    {
        using var world = new SimulatedCluster(seed, trace);
        var story = new Story(world);
        world.Clock.Run(story.TellAsync, story.Check);
        trace.Note("story", "end", $"after {world.Clock.Steps} steps");
        return world.Clock.Steps;
    }

    private void Check()
    {
        Violation.Unless(world.Clock.Now < LongestStory, "An experiment does not end, though the faults have stopped.");
        store.Check();
        NodeWatch.Check(world, store);
    }

    private async Task TellAsync()
    {
        world.Trace.Note("story", $"trouble-{scenario.Trouble}");
        await store.CreateAsync();
        world.Nodes.ForEach(node => node.Start());
        world.Membership.Beat();
        await world.Clock.WaitAsync(SecondsToAssemble);

        var storm = scenario.Trouble == Trouble.Storm ? new Storm(world).BlowAsync(scenario.StormSeconds) : null;
        List<Task> meddling = [.. scenario.Studies.Select(MeddleAsync), storm ?? Task.CompletedTask];
        meddling.ForEach(world.Clock.Watch);
        await Task.WhenAll(meddling);
        await world.Clock.WaitAsync(storm is null ? 0 : Storm.LongestFault);

        foreach (var ended in await AwaitEndAsync())
        {
            if (ended.Status != Statuses.Cancelled && ended.RunsFailed > 0)
            {
                store.ExpectOnlyOwnFailures(ended.Id);
                await desk.TryAsync("retry", ended.Id, () => desk.Client.RetryAsync(ended.Id));
            }
        }

        await VerifyAndDeleteAsync(await AwaitEndAsync());
    }

    private async Task MeddleAsync(Study study)
    {
        var id = study.Id;
        var commands = world.Dice.Pick(0, 1, 3, 6);
        await PauseBetweenAsync(commands);
        await SubmitAsync(study);
        for (var i = 0; i < commands; i++)
        {
            await PauseBetweenAsync(commands);
            await (world.Dice.Whole(0, 9) switch
            {
                < 3 => desk.TryAsync("pause", id, () => desk.Client.PauseAsync(id)),
                < 6 => desk.TryAsync("resume", id, () => desk.Client.ResumeAsync(id)),
                < 8 => desk.TryAsync("retry", id, () => desk.Client.RetryAsync(id)),
                < 9 => CancelAsync(id),
                _ => ReplaceAsync(id),
            });
        }

        if (study.Fates.Count > 0 && world.Dice.Chance(0.7))
        {
            await RetryAtOnceAsync(id);
        }
    }

    /// <summary>As a script would, which may be quicker than the coordinator is to see the ending itself.</summary>
    private async Task RetryAtOnceAsync(string id)
    {
        for (var retries = 0; retries < MostQuickRetries && world.Clock.Now.TotalSeconds < scenario.StormSeconds;)
        {
            await world.Clock.WaitAsync(0.1);
            if (store.StatusOf(id) is Statuses.Finished or Statuses.Failed)
            {
                retries++;
                await desk.TryAsync("retry", id, () => desk.Client.RetryAsync(id));
            }
        }
    }

    private Task PauseBetweenAsync(int commands)
    {
        var longest = world.Dice.Pick(0.05, 1, 1) * scenario.StormSeconds / (commands + 1);
        return world.Clock.WaitAsync(world.Dice.Between(0, longest));
    }

    private async Task SubmitAsync(Study study)
    {
        if (await desk.TryAsync("submit", study.Id, () => desk.SubmitAsync(study)))
        {
            store.Acknowledge(study);
        }
    }

    private async Task CancelAsync(string id)
    {
        store.AllowCancelling(id);
        var isDone = await desk.TryAsync("cancel", id, () => desk.Client.CancelAsync(id));
        if (isDone && scenario.Trouble == Trouble.BadNodes)
        {
            await world.Clock.WaitAsync(SecondsToStop);
            var running = world.Nodes.SelectMany(node => node.Worker?.Started ?? []);
            Violation.Unless(running.All(run => run.Experiment.Id != id), $"{id} goes on after it was cancelled.");
        }
    }

    /// <summary>Deletes an experiment, and gives its id to another.</summary>
    private async Task ReplaceAsync(string id)
    {
        if (world.Dice.Chance(0.7))
        {
            await CancelAsync(id);
        }

        store.AllowDeleting(id);
        if (await desk.TryAsync("delete", id, () => desk.Client.DeleteAsync(id)))
        {
            await SubmitAsync(scenario.AddStudy(id));
        }
    }

    /// <summary>Resumes whatever is paused, by an operator or for its killing runs.</summary>
    private async Task<IReadOnlyList<ExperimentStatus>> AwaitEndAsync()
    {
        while (true)
        {
            var all = await desk.Client.ListAsync();
            if (all.All(experiment => Statuses.IsFinal(experiment.Status)))
            {
                return all;
            }

            foreach (var paused in all.Where(experiment => experiment.Status == Statuses.Paused))
            {
                await desk.TryAsync("resume", paused.Id, () => desk.Client.ResumeAsync(paused.Id));
            }

            await world.Clock.WaitAsync(5);
        }
    }

    private async Task VerifyAndDeleteAsync(IReadOnlyList<ExperimentStatus> ended)
    {
        foreach (var experiment in ended)
        {
            var results = await desk.Client.ResultsAsync(experiment.Id);
            await desk.Client.DataAsync(results);
            store.Verify(results);
            store.AllowDeleting(experiment.Id);
            await desk.Client.DeleteAsync(experiment.Id);
        }

        if (ended.Count > 0)
        {
            store.VerifyEmpty();
        }
    }
}
