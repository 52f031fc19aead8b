using ActorPortfolio.Modeling;
using ActorPortfolio.Solvers;

namespace ActorPortfolio.Proofs;

/// <summary>
/// That an asset takes one of some stances, on top of the earlier decisions on the way from the root.
/// </summary>
internal sealed record Decision(int Asset, Stance Open, Decision? Earlier);

/// <summary>A part of the problem, with its relaxation's answer.</summary>
/// <param name="Decisions">What sets it apart; null at the root.</param>
/// <param name="Relaxed">The answer.</param>
/// <param name="IsSettled">Whether it leaves no choice but of weights.</param>
internal readonly record struct Node(Decision? Decisions, Relaxed Relaxed, bool IsSettled = false);

/// <summary>Splits the nodes of one tree, and solves their parts.</summary>
internal interface IBranching
{
    /// <summary>The relaxations solved so far.</summary>
    long Solves { get; }

    /// <summary>Two nodes that together hold every feasible portfolio of one; null where it leaves no choice.</summary>
    (Node First, Node Second)? Split(Node node);
}
