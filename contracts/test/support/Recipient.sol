// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

/// @dev A contract that meets the native coin in a chosen way.
contract Recipient {
    enum Habit {
        Reverts,
        BurnsAllGas,
        RevertsWithBomb,
        ReturnsBomb,
        WorksHard
    }

    /// @dev About the most that fits in the gas of one refund.
    uint256 private constant BOMB_BYTES = 250_000;
    uint256 private constant WORK_GAS = 170_000;

    Habit private immutable _habit;

    error Refused();

    constructor(Habit habit) {
        _habit = habit;
    }

    receive() external payable {
        if (_habit == Habit.Reverts) revert Refused();
        if (_habit == Habit.BurnsAllGas) {
            assembly {
                invalid()
            }
        }
        if (_habit == Habit.RevertsWithBomb) {
            assembly {
                revert(0, BOMB_BYTES)
            }
        }
        if (_habit == Habit.ReturnsBomb) {
            assembly {
                return(0, BOMB_BYTES)
            }
        }
        uint256 start = gasleft();
        uint256 spent;
        while (spent < WORK_GAS) spent = start - gasleft();
    }
}
