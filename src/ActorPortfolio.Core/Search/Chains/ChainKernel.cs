using System.Runtime.CompilerServices;
using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Search.Chains;

/// <summary>The move loop that SAIPO, TAIPO and TA share.</summary>
internal interface IChainKernel
{
    /// <summary>The present portfolio.</summary>
    WorkingPortfolio Portfolio { get; }

    /// <summary>The moves accepted since loading.</summary>
    long Accepted { get; }

    /// <summary>Starts from a portfolio, recomputing all running sums, and forgets any earlier best.</summary>
    /// <param name="assets">The held assets.</param>
    /// <param name="weights">Their weights.</param>
    /// <param name="costToBeat">Only a portfolio below this cost is remembered.</param>
    void Load(ReadOnlySpan<int> assets, ReadOnlySpan<double> weights, double costToBeat);

    /// <summary>Tries so many random moves of one size at one temperature or threshold. Allocates nothing.</summary>
    void Run<TRule>(ref TRule rule, double level, double moveSize, int moves, ref Rng random)
        where TRule : struct, IAcceptanceRule;

    /// <summary>The best portfolio since loading, if any beat the given cost.</summary>
    (int[] Assets, double[] Weights)? Best();
}

internal sealed class ChainKernel<TEvaluator>(Model model, TEvaluator evaluator) : IChainKernel
    where TEvaluator : struct, IMoveEvaluator
{
    private readonly int[] bestAssets = new int[model.Bounds.MaxAssets];
    private readonly double[] bestWeights = new double[model.Bounds.MaxAssets];
    private int bestCount;
    private double bestCost;
    private double cost;

    // The best portfolio is copied only when the chain leaves it, so a run of gains costs no copies.
    private bool atBest;

    public WorkingPortfolio Portfolio { get; } = new(model);

    public long Accepted { get; private set; }

    public void Load(ReadOnlySpan<int> assets, ReadOnlySpan<double> weights, double costToBeat)
    {
        Portfolio.Load(assets, weights);
        cost = evaluator.Load(assets, weights);
        bestCost = costToBeat;
        bestCount = 0;
        Accepted = 0;
        atBest = false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<TRule>(ref TRule rule, double level, double moveSize, int moves, ref Rng random)
        where TRule : struct, IAcceptanceRule
    {
        var portfolio = Portfolio;
        var others = model.Count - 1;
        var hasLimits = model.Limits.Length > 0;

        // Copies that can stay in registers. They are written back around a slide, and at the end.
        var generator = random;
        var present = cost;
        for (var movesLeft = others > 0 ? moves : 0; movesLeft > 0; movesLeft--)
        {
            // A seller that holds nothing would make no move, so it is drawn among the holdings.
            var bits = generator.NextBits();
            var seller = portfolio.Held[Rng.Below((uint)(bits >> 32), portfolio.HeldCount)];
            var buyer = Rng.Below((uint)bits, others);
            buyer += buyer >= seller ? 1 : 0;

            // The lowest bit is a coin: half of the blocked moves slide, and the others are cut short.
            if (hasLimits && (bits & 1) == 0 && portfolio.IsBlocked(seller, buyer, moveSize))
            {
                random = generator;
                cost = present;
                Slide(ref rule, level, seller, buyer, moveSize, ref random);
                generator = random;
                present = cost;
                continue;
            }

            var amount = portfolio.Feasible(seller, buyer, moveSize);
            if (amount == 0)
            {
                continue;
            }

            var trial = evaluator.Trial(seller, buyer, amount);
            if (!rule.Accepts(trial - present, level, ref generator))
            {
                continue;
            }

            if (trial < bestCost)
            {
                bestCost = trial;
                atBest = true;
            }
            else if (atBest)
            {
                KeepAsBest();
            }

            portfolio.Move(seller, buyer, amount);
            evaluator.Accept(seller, buyer, amount);
            present = trial;
            Accepted++;
        }

        random = generator;
        cost = present;
    }

    public (int[] Assets, double[] Weights)? Best()
    {
        if (atBest)
        {
            KeepAsBest();
        }

        var assets = bestAssets[..bestCount];
        var weights = bestWeights[..bestCount];
        Array.Sort(assets, weights);
        return bestCount > 0 ? (assets, weights) : null;
    }

    /// <summary>
    /// Pairs a blocked move with a move between two holdings that makes room for it. Single moves jam against a binding
    /// limit, since the one that makes room never pays alone. The pair is judged by the sum of its parts, which is
    /// exact but for a term in the product of the two amounts.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Slide<TRule>(ref TRule rule, double level, int seller, int buyer, double moveSize, ref Rng random)
        where TRule : struct, IAcceptanceRule
    {
        var giver = Portfolio.Held[random.Next(Portfolio.HeldCount)];
        var taker = Portfolio.Held[random.Next(Portfolio.HeldCount)];
        var relief = giver == taker ? 0 : Portfolio.Feasible(giver, taker, moveSize);
        if (relief == 0)
        {
            return;
        }

        if (atBest)
        {
            KeepAsBest();
        }

        // Asking for more than the relief can free lets the limit set the amount, so the pair ends on it again.
        Portfolio.Move(giver, taker, relief);
        var amount = Portfolio[seller] > 0 ? Portfolio.Feasible(seller, buyer, 4 * moveSize) : 0;
        var isAccepted = false;
        if (amount != 0)
        {
            var costAfterMove = evaluator.Trial(seller, buyer, amount);
            var costAfterRelief = evaluator.Trial(giver, taker, relief);
            isAccepted = rule.Accepts(costAfterMove + costAfterRelief - (2 * cost), level, ref random);
        }

        if (!isAccepted)
        {
            Portfolio.Move(taker, giver, relief);
            return;
        }

        evaluator.Accept(giver, taker, relief);
        cost = evaluator.Trial(seller, buyer, amount);
        evaluator.Accept(seller, buyer, amount);
        Portfolio.Move(seller, buyer, amount);
        atBest = cost < bestCost;
        bestCost = Math.Min(bestCost, cost);
        Accepted++;
    }

    private void KeepAsBest()
    {
        bestCount = Portfolio.HeldCount;
        atBest = false;
        for (var i = 0; i < bestCount; i++)
        {
            bestAssets[i] = Portfolio.Held[i];
            bestWeights[i] = Portfolio[bestAssets[i]];
        }
    }
}
