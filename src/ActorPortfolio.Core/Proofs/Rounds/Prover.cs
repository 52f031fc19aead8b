using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;
using ActorPortfolio.Proofs.Perspective;
using ActorPortfolio.Proofs.Splits;
using ActorPortfolio.Solvers;

namespace ActorPortfolio.Proofs.Rounds;

/// <summary>
/// A proof as pure and thread-safe steps from one <see cref="ProofState"/> to the next. An epoch is a round of subtrees
/// or a stage of tuning. Threads and actors drive the same steps, which is why they give the same bits.
/// </summary>
/// <param name="model">The problem, whose objective is convex.</param>
/// <param name="budget">When to stop short of a proof.</param>
internal sealed class Prover(Model model, ProofBudget budget)
{
    private readonly Pool<IBranching> plainSolvers = new(() => IBranching.For(Relaxations.For(model), model.Bounds));

    // Each follows from its key alone, and is kept only to save building it again.
    private volatile Tuple<Portfolio, QuadraticForm?>? form;
    private volatile Tuple<TreeBasis, Pool<PerspectiveTree>>? trees;

    public Model Model => model;

    /// <param name="root">The model's optimum without the limits on holdings.</param>
    /// <param name="incumbent">The best feasible portfolio known.</param>
    public ProofState Begin(Relaxed root, Portfolio incumbent)
    {
        var solver = Relaxations.For(model);
        var tree = new BranchAndBound(solver, model.Bounds, root, incumbent);
        var whole = Node.Pack(IBranching.For(solver, model.Bounds).AllOpen());
        return new ProofState(
            Guide: incumbent,
            tree.Best ?? incumbent,
            Proved: root.Bound,
            new Pass([.. tree.OpenNodes()], tree.ClosedBound, double.PositiveInfinity, Rise: 0, Work: 0, WorkBefore: 0),
            Basis: null,
            new SplitSearch(SplitStage.FreeDiagonal, whole, root.Bound),
            Epochs: 0,
            Nodes: 0,
            TreeWork: 0);
    }

    public bool IsOver(ProofState state)
    {
        var isSpent = state.Nodes >= budget.MostNodes || state.Work >= budget.MostWork;
        return isSpent || state.Pass.Open is [] || state.Proved >= BranchAndBound.CutoffOf(state.Best, budget.Gap);
    }

    /// <summary>One epoch on this machine.</summary>
    public ProofState Advance(ProofState state, ComputeThreads threads)
    {
        if (ScheduleIfDue(state) is { } schedule)
        {
            return schedule.Advance(state, threads.Count);
        }

        var round = Round.Of(state, budget);
        var results = new SubtreeResult[round.Subtrees.Length];
        threads.For(results.Length, index => results[index] = Explore(round.Terms, round.Subtrees[index]));
        return Merge(state, round, results);
    }

    /// <summary>
    /// The next epoch as work to share out; null if it is one that only <see cref="Advance"/> can take.
    /// </summary>
    public Round? Deal(ProofState state) => ScheduleIfDue(state) is null ? Round.Of(state, budget) : null;

    public SubtreeResult Explore(RoundTerms terms, Subtree subtree) => terms.Basis is { } basis
        ? TreesOf(basis).Use(tree => tree.Explore(subtree, terms.Incumbent, budget.Gap, terms.Horizon))
        : plainSolvers.Use(solver => ExplorePlain(solver, subtree, terms.Incumbent));

    /// <inheritdoc cref="Round.Merge"/>
    public ProofState Merge(ProofState state, Round round, IReadOnlyList<SubtreeResult> results) =>
        SplitSchedule.FollowBest(Passes.Continue(round.Merge(state, results, budget.Gap), budget.Gap));

    private SubtreeResult ExplorePlain(IBranching solver, Subtree subtree, Portfolio incumbent)
    {
        // Even a step that solves nothing counts, so that every budget ends.
        const int WorkOfStep = 1000;
        var started = solver.Work;
        var tree = new BranchAndBound(solver, model.Bounds, subtree, incumbent, budget.Gap);
        var work = 0L;
        for (var steps = 1L; !tree.IsDone && work < subtree.MostWork && tree.Nodes < subtree.MostSolves; steps++)
        {
            tree.Step();
            work = solver.Work - started + (steps * WorkOfStep);
        }

        var found = ReferenceEquals(tree.Best, incumbent) ? null : tree.Best;
        return new SubtreeResult([.. tree.OpenNodes()], tree.ClosedBound, found, tree.Nodes, work);
    }

    private SplitSchedule? ScheduleIfDue(ProofState state)
    {
        if (state.TreeWork < SplitSchedule.WorkBeforeAnySplit || FormOf(state.Guide) is not { } quadratic)
        {
            return null;
        }

        var schedule = new SplitSchedule(model, quadratic, budget);
        return schedule.IsDue(state) ? schedule : null;
    }

    private QuadraticForm? FormOf(Portfolio guide)
    {
        var known = form;
        if (known is null || !known.Item1.SameAs(guide))
        {
            form = known = Tuple.Create(guide, FormBuilder.Of(model, guide));
        }

        return known.Item2;
    }

    private Pool<PerspectiveTree> TreesOf(TreeBasis basis)
    {
        var known = trees;
        if (known is null || !ReferenceEquals(known.Item1, basis))
        {
            trees = known = Tuple.Create(basis, new Pool<PerspectiveTree>(() => TreeOn(basis)));
        }

        return known.Item2;
    }

    private PerspectiveTree TreeOn(TreeBasis basis)
    {
        var quadratic = FormOf(basis.Guide);
        var split = quadratic is null ? null : basis.Tuned ?? (Split?)FreeSplit.Of(quadratic);
        return quadratic is not null && split is not null
            ? new PerspectiveTree(model, quadratic, split, Node.Unpack(basis.Root))
            : throw new InvalidDataException("The split of a proof does not suit its problem.");
    }
}
