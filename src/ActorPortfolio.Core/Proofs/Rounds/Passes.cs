using ActorPortfolio.Numerics;
using ActorPortfolio.Solvers;

namespace ActorPortfolio.Proofs.Rounds;

/// <summary>
/// Sets the horizons of a perspective tree. Each pass should take several times the work of the last, so that all the
/// earlier ones together cost a fraction of the final one.
/// </summary>
internal static class Passes
{
    private const double FirstShareOfGap = 0.25;
    private const double Growth = 8;
    private const double MostSpeedUp = 2;
    private const double MostSlowDown = 4;

    // The tree grows more slowly near the optimum, so the last pass may rise further than planned.
    private const double LastStretch = 2;

    /// <summary>The first pass on a new basis, from its root's bound.</summary>
    public static ProofState Restart(ProofState state, double gap)
    {
        var rootBound = state.Splits.RootBound;
        var rise = FirstShareOfGap * (state.Best.Cost - rootBound);
        return Begin(state with { Proved = Math.Max(state.Bound, rootBound) }, rootBound, rise, workBefore: 0, gap);
    }

    /// <summary>Begins the next pass if one has ended that was not the last.</summary>
    public static ProofState Continue(ProofState state, double gap)
    {
        var pass = state.Pass;
        if (pass.Open.Length > 0 || pass.Horizon >= BranchAndBound.CutoffOf(state.Best, gap))
        {
            return state;
        }

        // The work is taken to grow exponentially with the horizon.
        var growth = pass.WorkBefore > 0 ? Math.Max((double)pass.Work / pass.WorkBefore, 1.01) : Growth;
        var pace = Math.Clamp(PortableMath.Log(Growth) / PortableMath.Log(growth), 1 / MostSlowDown, MostSpeedUp);
        return Begin(state with { Proved = state.Bound }, pass.Horizon, pace * pass.Rise, pass.Work, gap);
    }

    private static ProofState Begin(ProofState state, double from, double rise, long workBefore, double gap)
    {
        var cutoff = BranchAndBound.CutoffOf(state.Best, gap);
        var horizon = from + (LastStretch * rise) >= cutoff ? double.PositiveInfinity : from + rise;
        Node[] open =
            state.Proved >= cutoff ? [] : [new Node(state.Splits.Root, new Relaxed(null, state.Splits.RootBound))];
        var closed = open is [] ? state.Proved : double.PositiveInfinity;
        return state with
        {
            Pass = new Pass(open, closed, open is [] ? double.PositiveInfinity : horizon, rise, Work: 0, workBefore),
        };
    }
}
