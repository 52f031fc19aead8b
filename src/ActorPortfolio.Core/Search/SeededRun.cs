using System.Diagnostics;
using ActorPortfolio.Exact;
using ActorPortfolio.Numerics;
using ActorPortfolio.Search.Teams;

namespace ActorPortfolio.Search;

/// <summary>One repetition of a plan: its team's steps, then the proof.</summary>
internal sealed class SeededRun(SearchPlan plan, TeamRules team, ISearch[] searches, long seed) : IRun
{
    public TeamRules Team => team;

    public MemberState Start(int member) => searches[member].Start(Rng.For(seed, member + 1), leads: member == 0);

    public MemberState Advance(int member, MemberState state) => searches[member].Advance(state);

    public double ValueOf(double cost) => plan.Problem.Objective.ValueOf(cost);

    public OptimizeResult Finish(TeamProgress progress, RunControl control)
    {
        var root = plan.Relaxation.Value;
        var bound = root?.Bound ?? double.NegativeInfinity;
        if (searches is [])
        {
            progress = progress with { Best = root?.Portfolio ?? plan.Problem.Anchor, Evaluations = 1, Seconds = plan.RelaxationSeconds };
        }
        else if (root is { } relaxed && progress.StoppedBy == StopReason.Completed && WantsProof)
        {
            (progress, bound) = Prove(relaxed, progress, control);
        }
        else if (progress.StoppedBy == StopReason.Completed && !plan.SearchesSets)
        {
            bound = plan.Yardstick.Value;
        }

        return ResultBuilder.Build(plan, progress, bound) with { Seed = seed, Parameters = searches is [] ? plan.Problem.Objective.Parameters : AllParameters() };
    }

    private bool WantsProof => plan.SearchesSets && (plan.Options.Parameters.ProofNodes is { } nodes ? nodes > 0 : plan.Options.Algorithm != "memetic");

    private (TeamProgress Progress, double Bound) Prove(Relaxed root, TeamProgress progress, RunControl control)
    {
        var (started, searchSeconds, searchEvaluations) = (Stopwatch.GetTimestamp(), progress.Seconds, progress.Evaluations);
        var proof = new Proof(plan.Problem, root, progress.Best!, plan.Options.Parameters.ProofNodes ?? long.MaxValue);
        var mostEpochs = plan.Options.Algorithm == "auto" && plan.Options.Parameters.ProofNodes is null ? Proof.DefaultEpochs : int.MaxValue;
        while (!proof.IsOver && proof.Epochs < mostEpochs)
        {
            StopReason? stop = control.Cancellation.IsCancellationRequested ? StopReason.Interrupted
                : progress.Epoch >= team.MaxEpochs ? StopReason.Epochs
                : progress.Seconds >= team.TimeLimit ? StopReason.TimeLimit
                : null;
            if (stop is not null)
            {
                progress = progress with { StoppedBy = stop };
                break;
            }

            proof.Advance();
            progress = progress with
            {
                Epoch = progress.Epoch + 1,
                Evaluations = searchEvaluations + proof.Nodes,
                Seconds = searchSeconds + Stopwatch.GetElapsedTime(started).TotalSeconds,
            };
            control.Progress?.Invoke(new RunStatus(progress.Epoch, null, progress.Evaluations, ValueOf(proof.Best.Cost), ResultBuilder.Shown(plan.Problem.Objective, proof.Bound)));
        }

        return (progress with { Best = proof.Best }, proof.Bound);
    }

    private KeyValuePair<string, double>[] AllParameters() =>
        [.. TeamParameters(), .. searches.Distinct().SelectMany(search => search.Parameters), .. plan.Problem.Objective.Parameters];

    private IEnumerable<KeyValuePair<string, double>> TeamParameters()
    {
        if (searches.Length > 1)
        {
            var chains = team.Members.Count(kind => kind == MemberKind.Chain);
            yield return new("chains", chains);
            yield return new("islands", searches.Length - chains);
            yield return new("exchange-every", team.Migration.Every);
            yield return new("migrants", team.Migration.Migrants);
        }

        if (team.Patience is { } patience)
        {
            yield return new("patience", patience);
        }
    }
}
