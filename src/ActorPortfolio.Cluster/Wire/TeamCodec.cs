using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;
using ActorPortfolio.Runs.Teams;
using ActorPortfolio.Search;

namespace ActorPortfolio.Cluster.Wire;

/// <summary>The state of a search, bit for bit.</summary>
internal static class TeamCodec
{
    public static CandidateRecord Encode(Portfolio candidate) =>
        new() { Assets = { candidate.Assets }, Weights = { candidate.Weights }, Cost = candidate.Cost };

    /// <summary>The kernels trust a candidate's shape, so it is checked here.</summary>
    /// <exception cref="InvalidDataException">It is no portfolio of a market with so many assets.</exception>
    public static Portfolio Decode(CandidateRecord? record, int marketAssets)
    {
        var valid = record is not null && record.Assets.Count == record.Weights.Count;
        for (var i = 0; valid && i < record!.Assets.Count; i++)
        {
            valid = record.Assets[i] > (i == 0 ? -1 : record.Assets[i - 1]) && record.Assets[i] < marketAssets && double.IsFinite(record.Weights[i]);
        }

        return valid
            ? new Portfolio([.. record!.Assets], [.. record.Weights], record.Cost)
            : throw new InvalidDataException("A portfolio in the state of a search is damaged.");
    }

    public static MemberRecord Encode(MemberState state) => new()
    {
        Random = { state.Random.S0, state.Random.S1, state.Random.S2, state.Random.S3 },
        Epoch = state.Epoch,
        Evaluations = state.Evaluations,
        Stall = state.Stall,
        Finished = state.Finished,
        Best = Encode(state.Best),
        Population = { state.Population.Select(Encode) },
        Annealing = state.Annealing is var (temperature, acceptance)
            ? new AnnealingRecord { Temperature = temperature, Acceptance = acceptance }
            : null,
    };

    public static MemberState Decode(MemberRecord record, int marketAssets) => new(
        record.Random is [var s0, var s1, var s2, var s3] ? new Rng(s0, s1, s2, s3) : throw new InvalidDataException("The generator in the state of a search is damaged."),
        record.Epoch,
        record.Evaluations,
        record.Stall,
        record.Finished,
        Decode(record.Best, marketAssets),
        [.. record.Population.Select(candidate => Decode(candidate, marketAssets))])
    {
        Annealing = record.Annealing is { } last ? new Annealing(last.Temperature, last.Acceptance) : null,
    };

    public static CheckpointRecord Encode(int run, TeamSnapshot snapshot)
    {
        var progress = snapshot.Progress;
        var record = new CheckpointRecord
        {
            Run = run,
            Epoch = progress.Epoch,
            Evaluations = progress.Evaluations,
            Seconds = progress.Seconds,
            Best = progress.Best is { } best ? Encode(best) : null,
            GiveUpEpoch = progress.GiveUpEpoch,
            GainEvaluations = { progress.Gains.Select(gain => gain.Evaluations) },
            GainCosts = { progress.Gains.Select(gain => gain.Cost) },
            Members = { snapshot.Members.Select(Encode) },
            Trace = TraceCodec.Encode(progress.Trace),
            Proof = progress.Proof is { } proof ? ProofCodec.Encode(proof) : null,
        };
        if (progress.StoppedBy is { } reason)
        {
            record.StoppedBy = OutcomeCodec.Encode(reason);
        }

        return record;
    }

    /// <param name="record">The checkpoint.</param>
    /// <param name="marketAssets">At least the number of assets in the run's model.</param>
    /// <param name="proofs">For that very number; null where the run has no proof.</param>
    public static TeamSnapshot Decode(CheckpointRecord record, int marketAssets, ProofCodec? proofs = null) => new(
        new TeamProgress(
            record.Epoch,
            record.Evaluations,
            record.Seconds,
            record.Best is null ? null : Decode(record.Best, marketAssets),
            record.GiveUpEpoch,
            [.. record.GainEvaluations.Zip(record.GainCosts, (evaluations, cost) => new CostPoint(evaluations, cost))],
            record.HasStoppedBy ? (StopReason)record.StoppedBy : null)
        {
            Trace = TraceCodec.Decode(record.Trace),
            Proof = record.Proof is null ? null : proofs?.Decode(record.Proof) ?? throw ProofCodec.Damaged(),
        },
        [.. record.Members.Select(member => Decode(member, marketAssets))]);
}
