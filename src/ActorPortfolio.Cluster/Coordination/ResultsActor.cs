using System.Collections;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;
using Akka.Actor;
using Akka.Persistence;

namespace ActorPortfolio.Cluster.Coordination;

/// <summary>
/// Records each run of one experiment exactly once, and answers only after the write. When the journal fails it says why
/// and stops; its successor reads what was written, so an outcome may safely be sent again.
/// </summary>
internal sealed class ResultsActor : ReceivePersistentActor
{
    private readonly string experiment;

    public ResultsActor(string experiment, ExperimentPlan plan)
    {
        this.experiment = experiment;
        var ledger = new RunLedger(plan);
        Recover<RunsRecorded>(ledger.Apply);
        Recover<RecoveryCompleted>(_ => Context.Parent.Tell(new Recovered(experiment, ledger.Tally, ledger.CopyDone(), ledger.Awaited)));
        Command<Record>(record =>
        {
            if (ledger.Decide(record.Outcomes) is not { } fresh)
            {
                Context.Parent.Tell(new Recorded(experiment, ledger.Tally));
                return;
            }

            Persist(fresh, written =>
            {
                ledger.Apply(written);
                Context.Parent.Tell(new Recorded(experiment, ledger.Tally));
            });
        });
    }

    public override string PersistenceId => Store.PersistenceIdOf(experiment);

    public override Recovery Recovery => new(SnapshotSelectionCriteria.None);

    protected override void OnRecoveryFailure(Exception reason, object? message = null) => Context.Parent.Tell(new Broken(experiment, reason));

    protected override void OnPersistFailure(Exception cause, object @event, long sequenceNr) => Context.Parent.Tell(new Broken(experiment, cause));

    protected override void OnPersistRejected(Exception cause, object @event, long sequenceNr)
    {
        Context.Parent.Tell(new Broken(experiment, cause));
        Context.Stop(Self);
    }

    internal sealed record Record(IReadOnlyList<OutcomeRecord> Outcomes);

    internal sealed record Recovered(string Experiment, Tally Tally, BitArray Done, OutcomeRecord[] Awaited);

    internal sealed record Recorded(string Experiment, Tally Tally);

    internal sealed record Broken(string Experiment, Exception Cause);
}
