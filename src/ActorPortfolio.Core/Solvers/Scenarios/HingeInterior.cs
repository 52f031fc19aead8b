using ActorPortfolio.Modeling;
using ActorPortfolio.Solvers.Interior;

namespace ActorPortfolio.Solvers.Scenarios;

/// <summary>Hinges under caps on risk, which no simplex can keep. Each solve starts afresh.</summary>
internal sealed class HingeInterior(Model model, ActiveSet set) : IHingeMethod
{
    private readonly List<Kink> hinges = [];
    private CappedSubproblem? programme;
    private double slope;

    /// <summary>Whether the next hinges cost their slope times half their square.</summary>
    public bool Squares { get; set; }

    private CappedSubproblem Programme => programme ?? throw new InvalidOperationException("Nothing is solved yet.");

    public bool FindFeasible()
    {
        programme = new CappedSubproblem(model, set.Subproblem, set.Weights);
        var isFeasible = programme.FindFeasible();
        Keep(workBefore: 0);
        return isFeasible;
    }

    public void Clear(double hingeSlope)
    {
        slope = hingeSlope;
        hinges.Clear();
    }

    public void Add(ReadOnlySpan<double> row, double offset) =>
        hinges.Add(new Kink(new Form([.. row], offset), slope) { IsSquared = Squares });

    public void Minimise(ReadOnlySpan<double> linear)
    {
        var workBefore = Programme.Work;
        Programme.Minimise(new Form([.. linear], 0), hinges);
        Keep(workBefore);
    }

    public double[] HingeDuals()
    {
        // A hinge that was added after the last solve has no slope yet.
        var duals = new double[hinges.Count];
        var solved = Programme.HingeDuals;
        for (var hinge = 0; hinge < Math.Min(duals.Length, solved.Length); hinge++)
        {
            duals[hinge] = Math.Clamp(solved[hinge], 0, Squares ? double.MaxValue : slope);
        }

        return duals;
    }

    public double[] RowDuals(double factor) => Programme.RowDuals(factor);

    public CapDuals? CapDuals(double factor) => Programme.CapDuals(factor);

    private void Keep(long workBefore)
    {
        Programme.Point.CopyTo(set.Point, 0);
        set.Work += Programme.Work - workBefore;
    }
}
