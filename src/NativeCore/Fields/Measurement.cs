namespace NativeCore;

/// <summary>A stiffness that is known at one place.</summary>
/// <param name="Position">The place: anywhere in the material, walls included.</param>
/// <param name="Stiffness">What was measured.</param>
/// <param name="Error">The standard deviation of its logarithm; 0 if it is exact.</param>
public readonly record struct Measurement(Position Position, double Stiffness, double Error = 0);
