using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers;

/// <summary>
/// Solves without the caps on risk first, which is quick, and often shows that they do not bind or that the assets are
/// not worth more work.
/// </summary>
/// <param name="model">The problem.</param>
/// <param name="uncapped">A solver that knows no caps.</param>
/// <param name="capped">A slower one that keeps them.</param>
internal sealed class CappedSolver(Model model, IWeightSolver uncapped, IWeightSolver capped) : IWeightSolver
{
    private bool didCapsBind;

    public long Work => uncapped.Work + capped.Work;

    public double CostRounding => capped.CostRounding;

    public bool IsFeasible => Last.IsFeasible;

    private IWeightSolver Last => didCapsBind ? capped : uncapped;

    public Portfolio? Solve(ReadOnlySpan<Variable> variables, double toBeat = double.PositiveInfinity)
    {
        didCapsBind = false;
        var found = uncapped.Solve(variables, toBeat);
        if (found is null || model.IsMetBy(found.Assets, found.Weights))
        {
            return found;
        }

        if (found.Cost >= toBeat)
        {
            return null;
        }

        didCapsBind = true;
        var started = Array.ConvertAll([.. variables], one => one with { Weight = found.WeightOf(one.Asset) });
        return capped.Solve(started, toBeat);
    }

    public Portfolio Point() => Last.Point();

    public Lagrangian Lagrangian() => Last.Lagrangian();

    public void Forget()
    {
        uncapped.Forget();
        capped.Forget();
    }

    public bool Shake(int holdings, ref Rng random) => uncapped.Shake(holdings, ref random);
}
