// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {ERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";

/// @dev A token that can take on each habit of real tokens that the registry claims to cope with.
contract QuirkyToken is ERC20 {
    enum Answer {
        True,
        Nothing,
        False
    }

    uint8 private immutable _decimals;
    Answer private _answer;
    uint256 private _feeBasisPoints;
    address private _callbackTarget;
    bytes private _callbackData;

    mapping(address account => bool) public blocked;
    uint256 public callbacksAdmitted;
    bytes4 public lastCallbackError;

    error Blocked(address account);

    constructor(uint8 decimals_) ERC20("Quirky", "Q") {
        _decimals = decimals_;
    }

    function mint(address to, uint256 amount) external {
        super._update(address(0), to, amount);
    }

    /// @dev The money moves whatever the answer is.
    function setAnswer(Answer answer) external {
        _answer = answer;
    }

    function setFee(uint256 basisPoints) external {
        _feeBasisPoints = basisPoints;
    }

    function setBlocked(address account, bool isBlocked) external {
        blocked[account] = isBlocked;
    }

    /// @dev Makes this call in the middle of every transfer, and carries on whether or not it succeeds.
    function setCallback(address target, bytes calldata data) external {
        (_callbackTarget, _callbackData) = (target, data);
    }

    function transfer(address to, uint256 amount) public override returns (bool) {
        super.transfer(to, amount);
        return _reply();
    }

    function transferFrom(address from, address to, uint256 amount) public override returns (bool) {
        super.transferFrom(from, to, amount);
        return _reply();
    }

    function decimals() public view override returns (uint8) {
        return _decimals;
    }

    function _update(address from, address to, uint256 amount) internal override {
        require(!blocked[to], Blocked(to));
        uint256 fee = amount * _feeBasisPoints / 10_000;
        if (fee != 0) super._update(from, address(0), fee);
        super._update(from, to, amount - fee);

        if (_callbackTarget == address(0)) return;
        (bool admitted, bytes memory failure) = _callbackTarget.call(_callbackData);
        if (admitted) ++callbacksAdmitted;
        else lastCallbackError = bytes4(failure);
    }

    function _reply() private view returns (bool) {
        if (_answer == Answer.Nothing) {
            assembly {
                return(0, 0)
            }
        }
        return _answer == Answer.True;
    }
}
