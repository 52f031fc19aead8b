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
        return new MemberState(random, 0, 1, 0, problem.Count == 1, start, [start]);
    }

    public MemberState Advance(MemberState state) => kernels.Use(kernel =>
    {
        var (random, rule) = (state.Random, default(TRule));
        var first = (long)state.Epoch * EpochMoves;
        var last = Math.Min(first + EpochMoves, schedule.Moves);
        kernel.Load(state.Population[0].Assets, state.Population[0].Weights, state.Best.Cost);
        for (var (done, stage) = (first, schedule.StageAfter(first)); done < last; done = schedule.Ends[stage++])
        {
            kernel.Run(ref rule, schedule.Levels[stage], schedule.MoveSize, (int)(Math.Min(schedule.Ends[stage], last) - done), ref random);
        }

        var best = kernel.Best() is var (bestAssets, bestWeights) ? problem.Objective.Evaluate(bestAssets, bestWeights) : state.Best;
        var (assets, weights) = kernel.Portfolio.Snapshot();
        return new MemberState(
            random, state.Epoch + 1, state.Evaluations + last - first, 0, last == schedule.Moves,
            best.Cost < state.Best.Cost ? best : state.Best, [problem.Objective.Evaluate(assets, weights)]);
    });
}
