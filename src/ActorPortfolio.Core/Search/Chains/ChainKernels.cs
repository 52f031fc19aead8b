using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Measures;
using ActorPortfolio.Modeling.Objectives;

namespace ActorPortfolio.Search.Chains;

/// <summary>Compiles the move loop for a model's objective. Each kernel serves one thread at a time.</summary>
internal static class ChainKernels
{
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
