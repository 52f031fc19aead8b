using ActorPortfolio.Markets;
using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Objectives;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Proofs.Splits;

/// <summary>States a model as a <see cref="QuadraticForm"/>.</summary>
internal sealed class FormBuilder
{
    // A guide with less variance than this share of an asset's is a perfect fit, which leaves nothing to bound.
    private const double SmallestVarianceShare = 1e-9;

    private readonly Model model;
    private readonly MomentObjective objective;
    private readonly Portfolio guide;
    private readonly Column[] columns;
    private readonly CountLimit? count;

    // Purchases and the gain as planes: the first never overstates, and so the second never understates.
    private readonly Plane purchases;
    private readonly Plane gain;

    private FormBuilder(Model model, MomentObjective objective, Portfolio guide)
    {
        this.model = model;
        this.objective = objective;
        this.guide = guide;
        count = model.Bounds.Stances?.Counts.FirstOrDefault(limit => limit.Kind == CountKind.Holdings);
        columns = [.. Enumerable.Range(0, model.Count).SelectMany(ColumnsOf)];
        purchases = Purchases();
        var slopes = Array.ConvertAll(columns, column => column.Sign * objective.Means[column.Asset]);
        var perTurnover = objective.Penalty?.PerTurnover ?? 0;
        Vectors.AddScaled(slopes, -perTurnover, purchases.Slopes);
        var charged = (objective.Penalty?.Constant ?? 0) + (perTurnover * purchases.Constant);
        gain = new Plane(slopes, objective.Offset - charged);
    }

    /// <param name="model">The problem.</param>
    /// <param name="guide">A good portfolio of it.</param>
    /// <returns>Null where no perspective bound applies.</returns>
    public static QuadraticForm? Of(Model model, Portfolio guide)
    {
        var bounds = model.Bounds;
        var counts = bounds.Stances?.Counts ?? [];
        var limitsHoldings = bounds.IsPlain || bounds.HasBuyIns || counts.Any(one => one.Kind == CountKind.Holdings);
        var limitsTrades = counts.Any(limit => limit.Kind == CountKind.Trades);
        if (model.Objective is not MomentObjective objective || bounds.IsConvex || !limitsHoldings || limitsTrades)
        {
            return null;
        }

        var builder = new FormBuilder(model, objective, guide);
        var form = objective.Formula switch
        {
            { IsRatio: true } => builder.OfRatio(),
            { IsLinear: true } => builder.OfCappedReturn(),
            { Target: { } target } => builder.OfTarget(target),
            { FixedTradeoff: { } tradeoff } => builder.OfTradeoff(tradeoff),
            _ => null,
        };
        return form?.Unit * form?.Covariance.TypicalVariance < 1 / SmallestVarianceShare ? form : null;
    }

    private IEnumerable<Column> ColumnsOf(int asset)
    {
        var bounds = model.Bounds;
        var isCounted = !model.Market.IsCash(asset);
        var buyIn = isCounted ? bounds.BuyIns[asset] : 0;
        var floor = bounds.Floors[asset];
        var cap = bounds.Caps[asset];
        if (cap > 0)
        {
            yield return new Column(asset, Stance.Long, Math.Max(floor, buyIn), cap, isCounted);
        }

        if (floor < 0)
        {
            yield return new Column(asset, Stance.Short, Math.Max(-cap, buyIn), -floor, isCounted);
        }
    }

    /// <summary>
    /// What is bought of an asset has a kink at its present weight. This is its tangent at the guide.
    /// </summary>
    private Plane Purchases()
    {
        var constant = 0.0;
        for (var asset = 0; asset < model.Count; asset++)
        {
            var held = model.Held[asset];
            constant -= (held > 0 ? SlopeAtGuide(asset) : 1 - SlopeAtGuide(asset)) * Math.Abs(held);
        }

        var slopes = Array.ConvertAll(columns, column => (column.Side, model.Held[column.Asset]) switch
        {
            (Stance.Long, > 0) => SlopeAtGuide(column.Asset),
            (Stance.Long, _) => 1,
            (_, < 0) => -SlopeAtGuide(column.Asset),
            _ => 0,
        });
        return new Plane(slopes, constant);

        double SlopeAtGuide(int asset) => (1 + Math.Sign(guide.WeightOf(asset) - model.Held[asset])) / 2.0;
    }

    /// <summary>The level is V − 2t·E.</summary>
    private QuadraticForm OfTradeoff(double tradeoff)
    {
        var formula = objective.Formula;
        return Form(
            objective.Covariance,
            gain.Times(-2 * tradeoff),
            Rows(),
            level => formula.Bound(new Certificate(0, 0, tradeoff, -level / 2)));
    }

    /// <summary>The level is the cost itself, with the charge for missing the return as a row.</summary>
    private QuadraticForm? OfTarget(ReturnTarget target)
    {
        var scale = Vectors.LargestSize(gain.Slopes);
        if (objective.Penalty is not null || scale == 0)
        {
            return null;
        }

        // Below the target a shortfall's charge is a plane, which never overstates it elsewhere.
        var miss = gain with { Constant = gain.Constant - target.Return };
        var fallsShort = objective.GainOf(guide.Assets, guide.Weights) < target.Return - Tolerances.CheckedBreach;
        if (target.ShortfallSlope is { } charge && fallsShort)
        {
            return Form(objective.Covariance, miss.Times(-charge), Rows(), level => level);
        }

        var (slopes, offset) = miss.Times(1 / scale);
        var unit = UnitOf(objective.Covariance);
        var row = target.ShortfallSlope is { } slope
            ? new FormRow(slopes, -offset, double.PositiveInfinity) { MostPrice = unit * slope * scale }
            : new FormRow(slopes, -offset, -offset) { Softness = 1 / (2 * unit * scale * scale) };
        return Form(objective.Covariance, gain.Times(0), [.. Rows(), row], level => level);
    }

    /// <summary>
    /// The most return under a cap on risk. The cap is priced in, at its dual for the guide's assets.
    /// </summary>
    private QuadraticForm? OfCappedReturn()
    {
        if (model.RiskCaps is not [var cap, ..])
        {
            return null;
        }

        var solver = Relaxations.For(model);
        if (solver.SolveSet(guide.Assets, guide).Portfolio is not { } solved || solver.Lagrangian() is not { } duals)
        {
            return null;
        }

        var price = duals.DualOfCap(0, solved) * duals.CostSlope(solved);
        if (price is not > 0 || double.IsInfinity(price))
        {
            return null;
        }

        var (slopes, constant) = gain.Times(-1 / price);
        for (var column = 0; cap.Risk.Slopes is { } ofRisk && column < slopes.Length; column++)
        {
            slopes[column] += columns[column].Sign * ofRisk[columns[column].Asset];
        }

        var linear = new Plane(slopes, constant + cap.Risk.Constant - cap.MostSquared);
        return Form(cap.Risk.Matrix, linear, Rows(), level => price * level);
    }

    /// <summary>
    /// A ratio is the same at any scale, so the weights are scaled to the guide's excess return and the level is their
    /// variance. Each side of a row then moves with the sum of the weights.
    /// </summary>
    private QuadraticForm? OfRatio()
    {
        var budget = model.Bounds.Budget;
        var hasShorts = Array.Exists(columns, column => column.Side == Stance.Short);
        if (budget <= 0 || (hasShorts && objective.Penalty is not null))
        {
            return null;
        }

        var marr = objective.Formula.Of(variance: 1, expectedReturn: 0);
        var excesses = Homogeneous(gain.Slopes, marr - gain.Constant);
        var excess = objective.GainOf(guide.Assets, guide.Weights) - marr;
        var largest = Vectors.LargestSize(excesses);
        if (excess <= Tolerances.CheckedBreach * largest)
        {
            return null;
        }

        Vectors.Scale(excesses, 1 / largest);
        List<FormRow> rows = [new FormRow(excesses, excess / largest, excess / largest)];
        foreach (var row in Rows().Skip(1))
        {
            if (double.IsFinite(row.Least))
            {
                rows.Add(new FormRow(Homogeneous(row.Slopes, row.Least), 0, double.PositiveInfinity));
            }

            if (double.IsFinite(row.Most))
            {
                rows.Add(new FormRow(Homogeneous(row.Slopes, row.Most), double.NegativeInfinity, 0));
            }
        }

        // No portfolio earns more than its gross weight in the best asset, so none is scaled down by more than this.
        var leastScale = excess / (largest * model.Bounds.MostGross);
        var form = Form(objective.Covariance, gain.Times(0), [.. rows], CostOf);
        var unlimited = double.PositiveInfinity;
        return form with
        {
            Columns = [.. columns.Select(one => one with { Floor = leastScale * one.Floor, Cap = unlimited })],
            Shares = [.. columns.Select(one => one with { Floor = one.Floor / budget, Cap = one.Cap / budget })],
        };

        double CostOf(double variance) => variance > 0 ? -excess / Math.Sqrt(variance) : double.NegativeInfinity;
    }

    /// <summary>The slopes of a total less one of its sides, where that side is a share of the weights' sum.</summary>
    private double[] Homogeneous(double[] slopes, double side) =>
        [.. slopes.Zip(columns, (slope, column) => slope - (column.Sign * side / model.Bounds.Budget))];

    private FormRow[] Rows() => Array.ConvertAll(model.Rows, row =>
    {
        var slopes = Array.ConvertAll(
            columns, column => column.Side == Stance.Long
                ? row.Slopes[column.Asset]
                : row.ShortSlope - row.Slopes[column.Asset]);
        Vectors.AddScaled(slopes, row.PurchaseSlope, purchases.Slopes);
        return new FormRow(slopes, row.Least, row.Most - (row.PurchaseSlope * purchases.Constant));
    });

    private double UnitOf(CovarianceMatrix covariance) => 1 / covariance.VarianceOf(guide.Assets, guide.Weights);

    /// <param name="covariance">The quadratic term.</param>
    /// <param name="linear">The rest of the level, in the same units.</param>
    /// <param name="rows">The limits.</param>
    /// <param name="costOf">The cost at a level in those units.</param>
    private QuadraticForm Form(CovarianceMatrix covariance, Plane linear, FormRow[] rows, Func<double, double> costOf)
    {
        var bounds = model.Bounds;
        var unit = UnitOf(covariance);
        var (slopes, constant) = linear.Times(unit);
        var otherCounts = bounds.Stances?.Counts.Any(limit => limit != count) ?? false;
        return new QuadraticForm
        {
            Covariance = covariance,
            Guide = guide,
            Unit = unit,
            Columns = columns,
            Slopes = slopes,
            Constant = constant,
            Rows = rows,
            FewestHeld = bounds.IsPlain ? bounds.MinAssets : count?.Least ?? 0,
            MostHeld = Math.Min(bounds.IsPlain ? bounds.MaxAssets : count?.Most ?? int.MaxValue, model.Count),
            OmitsLimits = otherCounts || model.RiskCaps.Length > 0 || model.HeldAssets().Length > 0,
            CostOf = level => costOf(level / unit),
        };
    }

    /// <summary>Slopes' · sizes + Constant, with a slope for each column.</summary>
    private sealed record Plane(double[] Slopes, double Constant)
    {
        public Plane Times(double factor) => new(Array.ConvertAll(Slopes, slope => factor * slope), factor * Constant);
    }
}
