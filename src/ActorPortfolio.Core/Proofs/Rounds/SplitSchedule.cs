using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;
using ActorPortfolio.Proofs.Perspective;
using ActorPortfolio.Proofs.Splits;

namespace ActorPortfolio.Proofs.Rounds;

/// <summary>
/// Decides by counted work when a proof looks for a tighter bound, and when it takes one. The tree always goes first,
/// so an easy proof never pays for a split, and each attempt waits until the tree has cost as much.
/// </summary>
/// <param name="model">The problem.</param>
/// <param name="form">The same as a quadratic form.</param>
/// <param name="budget">The proof's.</param>
internal sealed class SplitSchedule(Model model, QuadraticForm form, ProofBudget budget)
{
    /// <summary>About a millisecond and a half.</summary>
    public const long WorkBeforeAnySplit = 10_000_000;

    // The first tuning is soon over and gains most, so it gets several times the tree's work. A wider one gets as much.
    private const double FirstTuningShare = 4;

    // The tree starts again with a new split, so that must leave at most this share of the root's gap.
    private const double ShareOfGapToSwitch = 0.85;

    // A tuning goes on while a stage leaves at most this share of its gap. So do the steps to more loadings.
    private const double ShareOfGapToGoOn = 0.97;
    private const int FewestStages = 3;

    // With all the loadings that it could use, a tuning that has not helped yet only needs more steps.
    private const int MostStagesInVain = 12;

    /// <summary>
    /// Splits are made and judged around the best portfolio. One that closes a good part of the root's gap makes the
    /// search for them begin again.
    /// </summary>
    public static ProofState FollowBest(ProofState state)
    {
        const double ShareOfGap = 0.25;
        var splits = state.Splits;
        var isMuchBetter = state.Guide.Cost - state.Best.Cost > ShareOfGap * (state.Guide.Cost - splits.RootBound);
        var fresh = new SplitSearch(SplitStage.FreeDiagonal, splits.Root, splits.RootBound, Work: splits.Work);
        return isMuchBetter ? state with { Guide = state.Best, Splits = fresh } : state;
    }

    public bool IsDue(ProofState state)
    {
        var splits = state.Splits;
        if (splits.Stage is SplitStage.FreeDiagonal or SplitStage.Over)
        {
            return splits.Stage == SplitStage.FreeDiagonal;
        }

        var assets = Node.Unpack(splits.Root).Count(stances => stances != Stance.Out);
        var stage = SplitTuner.WorkOfStage(form, assets, splits.Tuning);
        var share = splits.Stage == SplitStage.Tuning ? FirstTuningShare : 1;
        return splits.Work + stage <= share * state.TreeWork && stage <= budget.MostWork - state.Work;
    }

    /// <summary>Tries the free diagonal, or tunes for one stage.</summary>
    public ProofState Advance(ProofState state, int threads)
    {
        var splits = state.Splits;
        var open = Node.Unpack(splits.Root);
        var cutoff = BranchAndBound.CutoffOf(state.Best, budget.Gap);
        var stage = splits.Stage == SplitStage.FreeDiagonal
            ? null
            : SplitTuner.Advance(form, open, splits.Tuning, threads);
        var split = stage is null ? (Split?)FreeSplit.Of(form) : stage.Split;
        var tree = split is not null && split.Suits(form) ? new PerspectiveTree(model, form, split, open) : null;
        var bound = Math.Min(tree?.RootBound ?? double.NegativeInfinity, cutoff);
        splits = stage is null ? splits with { Stage = SplitStage.Tuning } : AfterStage(splits, stage, bound, cutoff);
        splits = splits with
        {
            Root = tree is null ? splits.Root : Node.Pack(tree.RootBelow(cutoff)),
            Work = splits.Work + (stage?.Work ?? 0) + (tree?.Work ?? 0),
        };
        state = state with { Splits = splits, Proved = Math.Max(state.Proved, bound), Epochs = state.Epochs + 1 };
        if (!Narrows(splits.RootBound, bound, cutoff, ShareOfGapToSwitch))
        {
            return state;
        }

        var basis = new TreeBasis(state.Guide, splits.Root, stage?.Split);
        return Passes.Restart(state with { Splits = splits with { RootBound = bound }, Basis = basis }, budget.Gap);
    }

    private static bool Narrows(double before, double after, double cutoff, double share) =>
        cutoff - after < share * (cutoff - before);

    /// <summary>A tuning that has stalled gets more loadings, until that has been tried in vain.</summary>
    private static SplitSearch AfterStage(SplitSearch splits, TunedStage stage, double bound, double cutoff)
    {
        var isGaining = Narrows(splits.TunedBound, bound, cutoff, ShareOfGapToGoOn);
        var fewestStages = stage.Tuning.IsOfFullRank && bound < splits.RootBound ? MostStagesInVain : FewestStages;
        if (stage.Split is not null && (isGaining || stage.Tuning.Stages < fewestStages))
        {
            return splits with { Tuning = stage.Tuning, TunedBound = bound };
        }

        // With far too few loadings it bounds nothing at all, and twice as many may not be enough either.
        var hasYetToHelp = bound < splits.RootBound && !Narrows(bound, splits.NarrowerBound, cutoff, ShareOfGapToGoOn);
        var isWorthWidening = hasYetToHelp || Narrows(splits.NarrowerBound, bound, cutoff, ShareOfGapToGoOn);
        var wider = stage.Split is not null && isWorthWidening ? SplitTuner.Widened(stage.Tuning) : null;
        return splits with
        {
            Stage = wider is null ? SplitStage.Over : SplitStage.WiderTuning,
            Tuning = wider,
            NarrowerBound = bound,
        };
    }
}
