namespace ActorPortfolio.Solvers;

/// <summary>An asset in the small subproblem that an engine solves before it prices the whole market.</summary>
/// <param name="Asset">Its number in the model.</param>
/// <param name="Floor">Its least weight there.</param>
/// <param name="Cap">Its most.</param>
/// <param name="Weight">The weight to start from.</param>
internal readonly record struct Variable(int Asset, double Floor, double Cap, double Weight);
