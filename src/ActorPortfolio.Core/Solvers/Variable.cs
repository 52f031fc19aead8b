namespace ActorPortfolio.Solvers;

/// <summary>An asset in the small subproblem that an engine solves before it prices the whole market.</summary>
/// <param name="Asset">Its number in the model.</param>
/// <param name="Floor">Its least weight: the buy-in if it must be held, else zero.</param>
/// <param name="Weight">The weight to start from.</param>
internal readonly record struct Variable(int Asset, double Floor, double Weight);
