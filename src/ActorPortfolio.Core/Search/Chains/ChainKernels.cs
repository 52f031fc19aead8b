using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Measures;
using ActorPortfolio.Modeling.Objectives;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Search.Chains;

/// <summary>Compiles the move loop for a model's objective. Each kernel serves one thread at a time.</summary>
internal static class ChainKernels
{
    // A move over a long history of scenarios can take a millisecond.
    private const int MovesBetweenOffers = 512;

    /// <summary>The kernel's moves in slices, which changes none of them.</summary>
    public static void RunInTurns<TRule>(
        this IChainKernel kernel, ref TRule rule, double level, double moveSize, int moves, ref Rng random)
        where TRule : struct, IAcceptanceRule
    {
        for (var left = moves; left > 0; left -= MovesBetweenOffers)
        {
            Turns.Offer();
            kernel.Run(ref rule, level, moveSize, Math.Min(left, MovesBetweenOffers), ref random);
        }
    }

    public static IChainKernel For(Model model) => model.Objective switch
    {
        MomentObjective objective => objective.Accept(new MomentKernel(model)),
        ScenarioObjective objective => new ChainKernel<ScenarioMoves>(model, new ScenarioMoves(objective.Measure)),
        _ => throw new ArgumentException("No chain can price the moves of this objective.", nameof(model)),
    };

    private sealed class MomentKernel(Model model) : IMomentCostVisitor<IChainKernel>
    {
        public IChainKernel Visit<TCost>(MomentObjective objective, TCost formula)
            where TCost : struct, IMomentCost =>
            new ChainKernel<MomentMoves<TCost>>(model, new MomentMoves<TCost>(objective, formula));
    }
}
