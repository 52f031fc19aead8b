using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers;

/// <summary>
/// The duals of a model's caps on risk, per unit of squared risk, and the weights that they belong to.
/// </summary>
internal sealed record CapDuals(int[] Assets, double[] Weights, double[] Duals);

/// <summary>
/// What the duals of a small solve say of any asset of the market. It is a plane below the objective, with each limit
/// priced in, so the constant and the assets' least terms add up to a bound whether the solve converged or not. After
/// a solve that met no limits it measures the breach instead, and a bound above zero proves that none can be met.
/// </summary>
internal abstract class Lagrangian
{
    private readonly CapDuals? caps;
    private readonly double[]? capSlopes;

    /// <param name="model">The problem.</param>
    /// <param name="constant">The plane's height at no weights, before any limit or trade is priced.</param>
    /// <param name="rows">One dual for each of the model's rows.</param>
    /// <param name="turnoverPrice">What the objective's own penalty makes a unit of turnover cost.</param>
    /// <param name="caps">Null where no cap on risk is priced.</param>
    protected Lagrangian(Model model, double constant, ReadOnlySpan<double> rows, double turnoverPrice, CapDuals? caps)
    {
        Model = model;
        Rows = new RowDuals(model);
        Rows.Set(rows, turnoverPrice);
        Constant = Rows.AddSides(constant) + (turnoverPrice * model.Objective.Penalty?.Trades.Offset ?? 0);
        if (caps is not null)
        {
            this.caps = caps;
            capSlopes = new double[model.Count];
            Constant += AddTangents(caps, capSlopes);
        }
    }

    public RowDuals Rows { get; }

    /// <summary>The part of the bound that no asset changes.</summary>
    public double Constant { get; }

    /// <summary>A slope or a bound below this is rounding.</summary>
    public abstract double Negligible { get; }

    /// <summary>The arithmetic that pricing one asset takes.</summary>
    public abstract int WorkPerAsset { get; }

    protected Model Model { get; }

    /// <summary>An asset's reduced cost, apart from purchases and shorts.</summary>
    public double SlopeOf(int asset) => capSlopes is null ? OwnSlope(asset) : OwnSlope(asset) + capSlopes[asset];

    /// <summary>An asset's term at some weight.</summary>
    public double Term(int asset, double slope, double weight) => (slope * weight) + Rows.KinkCost(asset, weight);

    /// <summary>
    /// The least of an asset's term within a range. The term is convex, so that is at an end or a kink.
    /// </summary>
    public double LeastTerm(int asset, double slope, double floor, double cap)
    {
        var atEnds = Math.Min(Term(asset, slope, floor), Term(asset, slope, cap));
        if (!Model.HasKinks)
        {
            return atEnds;
        }

        var atZero = Term(asset, slope, Math.Clamp(0, floor, cap));
        var atHeld = Term(asset, slope, Math.Clamp(Model.Held[asset], floor, cap));
        return Math.Min(atEnds, Math.Min(atZero, atHeld));
    }

    /// <summary>The lowest cost there can be, given the lowest that the plane reaches and the solve's answer.</summary>
    public abstract double CostBound(double lowest, Portfolio solved);

    /// <summary>How fast the optimum's cost rises with the plane, which turns a dual into a cost.</summary>
    public abstract double CostSlope(Portfolio solved);

    /// <summary>The dual of a cap on risk, per unit of squared risk.</summary>
    public virtual double DualOfCap(int cap, Portfolio solved) => caps?.Duals[cap] ?? 0;

    /// <summary>About how the function above the plane bends, as a multiple of a covariance.</summary>
    public double Curvature(Portfolio solved) => OwnCurvature(solved) + (2 * caps?.Duals.Sum() ?? 0);

    protected abstract double OwnSlope(int asset);

    protected abstract double OwnCurvature(Portfolio solved);

    /// <summary>
    /// A squared risk lies above its tangent. Adds the priced tangents' slopes, and gives their height.
    /// </summary>
    private double AddTangents(CapDuals priced, double[] slopes)
    {
        var (assets, weights, duals) = priced;
        var height = 0.0;
        foreach (var (cap, dual) in Model.RiskCaps.Zip(duals))
        {
            var (matrix, linear, constant) = cap.Risk;
            matrix.AddProduct(slopes, assets, Array.ConvertAll(weights, weight => 2 * dual * weight));
            if (linear is not null)
            {
                Vectors.AddScaled(slopes, dual, linear);
            }

            height += dual * (constant - matrix.VarianceOf(assets, weights) - cap.MostSquared);
        }

        return height;
    }
}
