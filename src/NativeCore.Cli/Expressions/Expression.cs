using System.Runtime.CompilerServices;

namespace NativeCore.Cli.Expressions;

internal enum Operation
{
    Number, Variable, If,
    Add, Subtract, Multiply, Divide, Power, Min, Max, Less, AtMost, Greater, AtLeast, Equal, Unequal,
    Negate, Sqrt, Exp, Log, Sin, Cos, Tan, Tanh, Abs, Sign,
}

/// <summary>One step of a stack machine. The operand is a number, or the index of a variable.</summary>
internal readonly record struct Instruction(Operation Operation, double Operand = 0);

/// <summary>An expression, compiled once to postfix form. NaN passes through everything but the branch of an `if` that is not taken.</summary>
internal sealed class Expression(Instruction[] program, int depth)
{
    public bool IsConstant { get; } = Array.TrueForAll(program, step => step.Operation != Operation.Variable);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(ReadOnlySpan<double> variables)
    {
        Span<double> stack = stackalloc double[depth];
        int top = -1;
        foreach (var (operation, operand) in program)
        {
            switch (operation)
            {
                case Operation.Number:
                    stack[++top] = operand;
                    break;
                case Operation.Variable:
                    stack[++top] = variables[(int)operand];
                    break;
                case Operation.If:
                    top -= 2;
                    stack[top] = double.IsNaN(stack[top]) ? double.NaN : stack[top] != 0 ? stack[top + 1] : stack[top + 2];
                    break;
                case < Operation.Negate:
                    top--;
                    stack[top] = Apply(operation, stack[top], stack[top + 1]);
                    break;
                default:
                    stack[top] = Apply(operation, stack[top]);
                    break;
            }
        }

        return stack[0];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Apply(Operation operation, double left, double right) => operation switch
    {
        Operation.Add => left + right,
        Operation.Subtract => left - right,
        Operation.Multiply => left * right,
        Operation.Divide => left / right,
        _ when double.IsNaN(left) || double.IsNaN(right) => double.NaN,
        Operation.Power => right == 2 ? left * left : Math.Pow(left, right),
        Operation.Min => Math.Min(left, right),
        Operation.Max => Math.Max(left, right),
        Operation.Less => left < right ? 1 : 0,
        Operation.AtMost => left <= right ? 1 : 0,
        Operation.Greater => left > right ? 1 : 0,
        Operation.AtLeast => left >= right ? 1 : 0,
        Operation.Equal => left == right ? 1 : 0,
        _ => left != right ? 1 : 0,
    };

    private static double Apply(Operation operation, double value) => operation switch
    {
        Operation.Negate => -value,
        Operation.Sqrt => Math.Sqrt(value),
        Operation.Exp => Math.Exp(value),
        Operation.Log => Math.Log(value),
        Operation.Sin => Math.Sin(value),
        Operation.Cos => Math.Cos(value),
        Operation.Tan => Math.Tan(value),
        Operation.Tanh => Math.Tanh(value),
        Operation.Abs => Math.Abs(value),
        _ => double.IsNaN(value) ? value : Math.Sign(value),
    };
}
