using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers;

/// <summary>
/// The duals of a model's rows, and what they add to each asset's reduced cost. A dual is positive where its row is
/// held at the lower side, and negative at the upper one. Both engines price the market through this.
/// </summary>
internal sealed class RowDuals(Model model)
{
    private readonly double[] values = new double[model.Rows.Length];

    public double Budget => values[Model.BudgetRow];

    /// <summary>What one more unit of an asset costs above its present holding, on top of its reduced cost.</summary>
    public double Purchase { get; private set; }

    /// <summary>What one more unit sold short costs, on top of its reduced cost.</summary>
    public double Short { get; private set; }

    public double this[int row] => values[row];

    /// <param name="duals">One for each of the model's rows.</param>
    /// <param name="turnoverPrice">What the objective's own penalty makes a unit of turnover cost.</param>
    public void Set(ReadOnlySpan<double> duals, double turnoverPrice)
    {
        duals.CopyTo(values);
        Purchase = turnoverPrice;
        Short = 0;
        for (var row = 0; row < values.Length && model.HasKinks; row++)
        {
            Purchase += Math.Max(-values[row], 0) * model.Rows[row].PurchaseSlope;
            Short += Math.Max(-values[row], 0) * model.Rows[row].ShortSlope;
        }
    }

    /// <summary>What a unit of an asset uses up of the rows besides the budget, purchases and shorts apart.</summary>
    public double CostOf(int asset)
    {
        var cost = 0.0;
        for (var row = Model.BudgetRow + 1; row < values.Length; row++)
        {
            cost -= values[row] * model.Rows[row].Slopes[asset];
        }

        return cost;
    }

    /// <summary>Adds <see cref="CostOf"/> to the cost of every asset in the market.</summary>
    public void AddCosts(Span<double> costs)
    {
        for (var row = Model.BudgetRow + 1; row < values.Length; row++)
        {
            if (values[row] != 0)
            {
                Vectors.AddScaled(costs, -values[row], model.Rows[row].Slopes);
            }
        }
    }

    /// <summary>The cost of the first little of an asset, given its reduced cost without purchases.</summary>
    public double Entry(int asset, double reducedCost) => SlopeAbove(asset, reducedCost, 0);

    /// <summary>An asset's slope just above a weight, given its reduced cost without purchases and shorts.</summary>
    public double SlopeAbove(int asset, double reducedCost, double weight) =>
        reducedCost + KinkSlope(isBuying: weight >= model.Held[asset], isShort: weight < 0);

    /// <summary>The same just below the weight.</summary>
    public double SlopeBelow(int asset, double reducedCost, double weight) =>
        reducedCost + KinkSlope(isBuying: weight > model.Held[asset], isShort: weight <= 0);

    /// <summary>What purchases and shorts add to the slope of one segment.</summary>
    public double KinkSlope(bool isBuying, bool isShort) => (isBuying ? Purchase : 0) - (isShort ? Short : 0);

    /// <summary>What the purchases and shorts cost that take an asset from zero to a weight.</summary>
    public double KinkCost(int asset, double weight) =>
        (Purchase * Trades.Bought(weight, model.Held[asset])) - (Short * Math.Min(weight, 0));

    /// <summary>Adds each dual times the side that it holds: the rows' part of a Lagrangian bound.</summary>
    public double AddSides(double constant)
    {
        for (var index = 0; index < values.Length; index++)
        {
            var row = model.Rows[index];
            if (values[index] < 0)
            {
                constant += values[index] * row.Most;
            }
            else if (values[index] > 0)
            {
                constant += values[index] * row.Least;
            }
        }

        return constant;
    }
}
