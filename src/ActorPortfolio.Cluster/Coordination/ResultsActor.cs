using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;
using Akka.Actor;
using Akka.Persistence;

namespace ActorPortfolio.Cluster.Coordination;

/// <summary>
/// Records each run of one experiment exactly once. It tells its parent the <see cref="LedgerState"/> when it has read
/// the journal, and the <see cref="Tally"/> after each write. When the journal fails it says why and stops; its
/// successor reads what was written, so an outcome may safely be sent again.
/// </summary>
internal sealed class ResultsActor : ReceivePersistentActor
{
    private readonly ExperimentRef experiment;
    private readonly RunLedger ledger;

    public ResultsActor(ExperimentRef experiment, ExperimentPlan plan)
    {
        this.experiment = experiment;
        ledger = new RunLedger(plan, experiment.Retries);
        Recover<RunsRecorded>(ledger.Apply);
        Recover<RecoveryCompleted>(_ => Self.Tell(new Begin()));
        Command<Begin>(_ => Write(ledger.Reopen(), answer: ledger.State));
        Command<Record>(record => Write(ledger.Decide(record.Outcomes), answer: () => ledger.Tally));
    }

    public override string PersistenceId => Store.PersistenceIdOf(experiment);

    public override Recovery Recovery => new(SnapshotSelectionCriteria.None);

    protected override void OnRecoveryFailure(Exception reason, object? message = null) =>
        Context.Parent.Tell(new Broken(reason));

    protected override void OnPersistFailure(Exception cause, object @event, long sequenceNr) =>
        Context.Parent.Tell(new Broken(cause));

    protected override void OnPersistRejected(Exception cause, object @event, long sequenceNr)
    {
        Context.Parent.Tell(new Broken(cause));
        Context.Stop(Self);
    }

    private void Write(RunsRecorded? news, Func<object> answer)
    {
        if (news is null)
        {
            Context.Parent.Tell(answer());
            return;
        }

        Persist(news, written =>
        {
            ledger.Apply(written);
            Context.Parent.Tell(answer());
        });
    }

    internal sealed record Record(IReadOnlyList<OutcomeRecord> Outcomes);

    internal sealed record Broken(Exception Cause);

    private sealed record Begin;
}
