using ActorPortfolio.Cluster;
using ActorPortfolio.Cluster.Coordination;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using Google.Protobuf;

namespace ActorPortfolio.Simulation;

/// <summary>
/// Stands in for Akka.Persistence under the product's ledger: it replays the journal, and writes each event under the
/// next sequence number, which the table's key refuses if another coordinator has taken it.
/// </summary>
internal sealed class SimulatedRecorder : IRecorder
{
    private readonly SimulatedCluster world;
    private readonly Life life;
    private readonly CoordinatorHost host;
    private readonly Store store;
    private readonly LiveExperiment experiment;
    private readonly RunLedger ledger;
    private long sequence;

    public SimulatedRecorder(
        SimulatedCluster world, Life life, CoordinatorHost host, Store store, LiveExperiment experiment)
    {
        this.world = world;
        this.life = life;
        this.host = host;
        this.store = store;
        this.experiment = experiment;
        ledger = new RunLedger(experiment.Plan, experiment.Row.Ref.Retries);
        host.Open.Add(experiment);
        Begin(RecoverAsync);
    }

    private Coordinator Coordinator => host.Coordinator!;

    public void Record(IReadOnlyList<OutcomeRecord> outcomes) => Begin(async () =>
    {
        await WriteAsync(ledger.Decide(outcomes));
        Coordinator.Count(this, ledger.Tally);
    });

    // A write that is on its way still arrives, as it would.
    public void Stop() => host.Open.Remove(experiment);

    private void Begin(Func<Task> work) => life.After(0, () => world.Clock.Watch(TryAsync(work)));

    private async Task TryAsync(Func<Task> work)
    {
        try
        {
            await work();
        }
        catch (UnavailableException error)
        {
            Coordinator.Break(this, error);
        }
    }

    private async Task RecoverAsync()
    {
        while (await store.ReadRunsAsync(experiment.Row.Ref, sequence) is { Events.Count: > 0 } page)
        {
            page.Events.Select(bytes => RunsRecorded.Parser.ParseFrom(bytes)).ToList().ForEach(ledger.Apply);
            sequence = page.Cursor;
        }

        await WriteAsync(ledger.Reopen());
        Coordinator.Recover(this, ledger.State());
    }

    private async Task WriteAsync(RunsRecorded? news)
    {
        if (news is null)
        {
            return;
        }

        await life.WaitAsync(news.Outcomes.Count * world.Costs.OutcomeWritten);
        await store.Database.ExecuteAsync(
            """
            INSERT INTO journal (deleted, persistence_id, sequence_number, created, message)
            VALUES (false, @0, @1, 0, @2)
            """,
            Store.PersistenceIdOf(experiment.Row.Ref), sequence + 1, news.ToByteArray());
        sequence++;
        ledger.Apply(news);
    }
}
