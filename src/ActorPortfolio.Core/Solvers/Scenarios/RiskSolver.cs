using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Measures;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers.Scenarios;

/// <summary>Finds a subproblem's best weights for one measure. It keeps work arrays, so it serves one thread.</summary>
internal abstract class RiskSolver
{
    private double[] row = [];

    protected RiskSolver(ReturnTable table)
    {
        Table = table;
        Returns = new double[table.Periods];
        Hinges = new HingeSimplex(Set);
    }

    /// <summary>The weight of each of the subproblem's columns, after a solve.</summary>
    public ReadOnlySpan<double> Weights => Set.Weights;

    /// <summary>Whether any weights met the last subproblem's limits.</summary>
    public bool IsFeasible { get; private set; }

    public long Work => Set.Work;

    protected ReturnTable Table { get; }

    protected ActiveSet Set { get; } = new();

    protected IHingeMethod Hinges { get; private set; }

    /// <summary>The period returns as of the last <see cref="UpdateReturns"/>.</summary>
    protected double[] Returns { get; }

    /// <summary>The variable that the tail is measured from, in units of the table's scale.</summary>
    protected ref double Level => ref Set.Point[^1];

    /// <param name="subproblem">The columns and their limits.</param>
    /// <param name="start">Any weights; the nearer to the answer, the faster.</param>
    /// <param name="toBeat">A solver may stop short once it knows that no weights cost less than this.</param>
    /// <returns>False if the subproblem is infeasible.</returns>
    public bool Solve(Subproblem subproblem, ReadOnlySpan<double> start, double toBeat = double.PositiveInfinity)
    {
        Set.Reset(subproblem, start);
        IsFeasible = Hinges.FindFeasible();
        if (IsFeasible)
        {
            UpdateReturns();
            Minimise(toBeat);
        }

        return IsFeasible;
    }

    /// <summary>The dual solution of the last solve. For an infeasible subproblem it is the proof of that.</summary>
    public ScenarioDuals Duals() => IsFeasible ? OptimalDuals() : DualsWith(periods: null, constant: 0, ratio: 0);

    /// <summary>From now on keeps a model's caps on risk too, by the interior method in place of the simplex.</summary>
    public HingeInterior KeepCapsOf(Model model)
    {
        var interior = new HingeInterior(model, Set);
        Hinges = interior;
        return interior;
    }

    /// <summary>Drops what earlier solves left to speed up later ones, so that no answer depends on them.</summary>
    public virtual void Forget()
    {
    }

    protected abstract void Minimise(double toBeat);

    protected abstract ScenarioDuals OptimalDuals();

    protected void UpdateReturns()
    {
        Table.Combine(Set.Subproblem.Assets, Weights, Returns);
        Set.Work += (long)Table.Periods * (Set.Size + 16);
    }

    /// <summary>A zero for each column and one for the level, valid until the next call.</summary>
    protected Span<double> NewRow() => Buffers.Clear(ref row, Set.Size);

    /// <summary>Adds the hinge of one period's loss below a threshold, less the level if that counts.</summary>
    protected void AddPeriod(int period, double threshold, bool fromLevel)
    {
        var hinge = NewRow();
        var assets = Set.Subproblem.Assets;
        var factor = -1 / Table.Scale;
        for (var column = 0; column < assets.Length; column++)
        {
            hinge[column] = factor * Table.At(assets[column], period);
        }

        hinge[^1] = fromLevel ? -1 : 0;
        Hinges.Add(hinge, threshold / Table.Scale);
    }

    protected void MinimiseLevel()
    {
        var linear = NewRow();
        linear[^1] = 1;
        Hinges.Minimise(linear);
        UpdateReturns();
    }

    /// <summary>A plane with the hinge method's duals of the limits, times some factor.</summary>
    protected ScenarioDuals DualsWith(double[]? periods, double constant, double ratio, double factor = 1) =>
        new(periods, constant, ratio, Hinges.RowDuals(factor * Table.Scale), Hinges.CapDuals(factor * Table.Scale));
}

/// <summary>
/// A plane below a convex measure: for all weights, risk ≥ Constant − Periods · returns. A ratio takes Ratio · excess
/// off both sides. With the duals of the rows it values every asset, held or not, and bounds the optimum whether the
/// solve converged or not.
/// </summary>
/// <param name="Periods">The weight of each period; null for none.</param>
/// <param name="Constant">The plane's height at zero returns.</param>
/// <param name="Ratio">What a unit of excess return is worth in risk; 0 for a measure that is no ratio.</param>
/// <param name="Rows">Positive for a row at its lower limit, negative at its upper one.</param>
/// <param name="Caps">Null where no cap on risk is priced.</param>
internal sealed record ScenarioDuals(
    double[]? Periods, double Constant, double Ratio, double[] Rows, CapDuals? Caps = null);
