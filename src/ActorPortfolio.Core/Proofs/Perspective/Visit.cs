using ActorPortfolio.Modeling;
using ActorPortfolio.Proofs.Splits;

namespace ActorPortfolio.Proofs.Perspective;

/// <summary>The tally of a <see cref="PerspectiveTree"/> on one subtree.</summary>
internal sealed class Visit
{
    private readonly QuadraticForm form;
    private readonly double gap;
    private readonly long lastWork;
    private readonly long mostSolves;
    private double lowestClosed = double.PositiveInfinity;

    public Visit(QuadraticForm form, Portfolio incumbent, double gap, double horizon, long lastWork, long mostSolves)
    {
        this.form = form;
        this.gap = gap;
        this.lastWork = lastWork;
        this.mostSolves = mostSolves;
        Best = incumbent;
        Cutoff = horizon;
        LowerCutoff();
    }

    public Portfolio Best { get; private set; }

    /// <summary>A node is closed when its cost cannot be less than this.</summary>
    public double Cutoff { get; private set; }

    /// <summary>The same as a level of the form.</summary>
    public double CutoffLevel { get; private set; }

    /// <summary>No portfolio that was ruled out costs less.</summary>
    public double ClosedBound => Math.Min(lowestClosed, Cutoff);

    public List<Node> Open { get; } = [];

    public long Solves { get; set; }

    public bool IsSpent(long work) => work >= lastWork || Solves >= mostSolves;

    /// <summary>Takes a feasible portfolio if it is the best so far.</summary>
    public void Offer(Portfolio portfolio)
    {
        if (portfolio.Beats(Best))
        {
            Best = portfolio;
            LowerCutoff();
        }
    }

    /// <summary>Notes the bound of a node that is closed although that may be below the cutoff.</summary>
    public void Close(double bound) => lowestClosed = Math.Min(lowestClosed, bound);

    private void LowerCutoff()
    {
        Cutoff = Math.Min(Cutoff, BranchAndBound.CutoffOf(Best, gap));
        CutoffLevel = form.LevelOf(Cutoff);
    }
}
