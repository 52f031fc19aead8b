using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Runs;

/// <summary>
/// With a net of zero, or cash that earns just the MARR, every multiple of a portfolio's risky part has the same
/// ratio. Of those, the largest that the limits allow earns the most.
/// </summary>
internal static class LargestScale
{
    private const int Halvings = 100;

    // A limit that the answer stands on still lets it grow by its tolerance, which is no gain.
    private const double SmallestGrowth = 1e-6;

    public static Portfolio Of(Model model, Portfolio answer)
    {
        var risky = answer.Assets.Index().Where(held => !model.Market.IsCash(held.Item));
        var gross = risky.Sum(held => Math.Abs(answer.Weights[held.Index]));
        if (gross == 0)
        {
            return answer;
        }

        var low = 1.0;
        var high = 2 * model.Bounds.MostGross / gross;
        for (var halving = 0; halving < Halvings; halving++)
        {
            var middle = (low + high) / 2;
            var scaled = Scaled(model, answer, middle);
            var isAsGood = !answer.Beats(scaled, Tolerances.SolvedBreach);
            (low, high) = isAsGood && model.Allows(scaled, tolerance: 1e-14) ? (middle, high) : (low, middle);
        }

        if (low < 1 + SmallestGrowth)
        {
            return answer;
        }

        var (assets, weights, _) = Scaled(model, answer, low);
        var clean = Portfolio.WithoutDust(assets, weights, 0);
        return model.Objective.Evaluate(clean.Assets, clean.Weights);
    }

    private static Portfolio Scaled(Model model, Portfolio answer, double factor)
    {
        var count = answer.Assets.Count(asset => !model.Market.IsCash(asset));
        var assets = answer.Assets[..count];
        var weights = Array.ConvertAll(answer.Weights[..count], weight => factor * weight);
        return model.Market.HasCash
            ? model.Objective.Evaluate([.. assets, model.Count - 1], [.. weights, model.Bounds.Budget - weights.Sum()])
            : model.Objective.Evaluate(assets, weights);
    }
}
