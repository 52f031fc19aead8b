using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Search.Chains;

/// <summary>
/// SAIPO, TAIPO or TA (Frausto Solis et al. 2022, Alg. 5, 7 and 3): one chain under an acceptance rule and a schedule.
/// An epoch is a fixed number of moves, each one evaluation. It starts from the weights alone, which clears rounding
/// drift and makes a resumed run equal to an unbroken one.
/// </summary>
internal sealed class ChainSearch<TRule>(Problem problem, Schedule schedule) : ISearch
    where TRule : struct, IAcceptanceRule
{
    private const int EpochMoves = 16_384;

    private readonly Pool<IChainKernel> kernels = new(() => ChainKernels.For(problem.Model));

    public IReadOnlyList<KeyValuePair<string, double>> Parameters => schedule.Parameters;

    public int? Epochs => (int)Math.Min((schedule.Moves + EpochMoves - 1) / EpochMoves, int.MaxValue);

    public MemberState Start(Rng random, bool leads)
    {
        var start = new PortfolioRepair(problem).Random(ref random);
        return MemberState.Initial(random, evaluations: 1, finished: problem.Count == 1, [start]);
    }

    public MemberState Advance(MemberState state) => kernels.Use(kernel => Advance(state, kernel));

    private MemberState Advance(MemberState state, IChainKernel kernel)
    {
        var random = state.Random;
        var rule = default(TRule);
        var first = (long)state.Epoch * EpochMoves;
        var last = Math.Min(first + EpochMoves, schedule.Moves);
        kernel.Load(state.Population[0].Assets, state.Population[0].Weights, state.Best.Cost);
        var done = first;
        var level = 0.0;
        for (var stage = schedule.StageAfter(first); done < last; stage++)
        {
            var end = Math.Min(schedule.Ends[stage], last);
            level = schedule.Levels[stage];
            kernel.RunInTurns(ref rule, level, schedule.MoveSize, (int)(end - done), ref random);
            done = end;
        }

        var best = BestOf(kernel, state.Best);
        var (assets, weights) = kernel.Portfolio.Snapshot();
        return new MemberState(
            random,
            state.Epoch + 1,
            state.Evaluations + last - first,
            Stall: 0,
            Finished: last == schedule.Moves,
            best,
            [problem.Objective.Evaluate(assets, weights)])
        {
            Annealing = new Annealing(level, (double)kernel.Accepted / (last - first)),
        };
    }

    /// <summary>The kernel's best is costed afresh, since its running sums drift.</summary>
    private Portfolio BestOf(IChainKernel kernel, Portfolio earlier)
    {
        if (kernel.Best() is not { } found)
        {
            return earlier;
        }

        var best = problem.Objective.Evaluate(found.Assets, found.Weights);
        return best.Cost < earlier.Cost ? best : earlier;
    }
}
