using ActorPortfolio.Cluster.Wire;

namespace ActorPortfolio.Simulation;

/// <summary>Follows one experiment's journal, with none of the product's code, and holds it to the truth.</summary>
internal sealed class JournalWatch(Study study)
{
    private readonly SortedDictionary<int, OutcomeRecord> recorded = [];

    public Study Study => study;

    public long Events { get; private set; }

    public int Retries { get; private set; }

    public IReadOnlyCollection<OutcomeRecord> Outcomes => recorded.Values;

    public void Apply(long sequence, RunsRecorded news, bool soundRunsMayFail)
    {
        Require(sequence == ++Events, $"has a gap before event {sequence}");
        if (news.Retries > 0)
        {
            Require(news.Retries > Retries, "was reopened twice for one retry");
            Require(news.Reopened.SequenceEqual(recorded.Keys.Where(IsSpoilt)), "reopens other runs than the spoilt");
            Retries = news.Retries;
            news.Reopened.ToList().ForEach(run => recorded.Remove(run));
        }

        foreach (var outcome in news.Outcomes)
        {
            var run = outcome.Run;
            Require(recorded.TryAdd(run, outcome), $"has run {run} twice");
            Require(!study.Plan.NeedsPrevious(run) || recorded.ContainsKey(run - 1), $"has window {run} too early");
            if (outcome.Result is { } result)
            {
                Require(!study.MustFail(run) && result.Value == study.TrueValueOf(run), $"has a wrong run {run}");
            }
            else
            {
                Require(soundRunsMayFail || study.MustFail(run), $"has the sound run {run} as failed: {outcome.Error}");
            }
        }

        var failed = recorded.Values.Count(outcome => outcome.Result is null);
        Require((news.RunsDone, news.RunsFailed) == (recorded.Count, failed), "miscounts its runs");
    }

    private bool IsSpoilt(int run) =>
        recorded[run].Result is null || (study.Plan.NeedsPrevious(run) && IsSpoilt(run - 1));

    private void Require(bool holds, string fault) => Violation.Unless(holds, $"The journal of {study.Id} {fault}.");
}
