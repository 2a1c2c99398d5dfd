// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {EventHistory} from "./EventHistory.sol";
import {IPinRegistry} from "./IPinRegistry.sol";
import {Operated} from "./Operated.sol";
import {PriceList} from "./PriceList.sol";
import {Transfers} from "./Transfers.sol";
import {ReentrancyGuardTransient} from "@openzeppelin/contracts/utils/ReentrancyGuardTransient.sol";

/// @title Holds payments, and every way in which one leaves escrow
abstract contract Escrow is EventHistory, Operated, PriceList, ReentrancyGuardTransient {
    /// @dev Two slots, both written at payment, so that settling fills no new one.
    struct StoredPayment {
        address refundTo;
        uint48 refundableAt;
        uint32 tokenNumber;
        Status status;
        uint128 amount;
        uint64 size;
        uint64 paidUntil;
    }

    struct Content {
        uint64 size;
        uint64 paidUntil;
    }

    /// @notice The gas that delivering one refund may use before the money becomes owed instead.
    uint256 public constant REFUND_GAS = 200_000;
    /// @dev A call withholds 1/64 of the gas left (EIP-150); the rest of the margin pays for making the call.
    uint256 private constant GAS_BEFORE_REFUND = REFUND_GAS * 64 / 63 + 10_000;

    /// @inheritdoc IPinRegistry
    mapping(address token => uint256) public escrowed;
    /// @inheritdoc IPinRegistry
    mapping(address token => uint256) public earnings;
    /// @inheritdoc IPinRegistry
    mapping(address token => uint256) public totalOwed;
    /// @inheritdoc IPinRegistry
    mapping(address token => mapping(address recipient => uint256)) public owed;

    mapping(uint64 id => StoredPayment) internal _payments;
    mapping(bytes32 contentKey => Content) private _contents;

    /// @inheritdoc IPinRegistry
    function accept(Acceptance[] calldata items) external onlyOperator nonReentrant {
        for (uint256 i; i < items.length; ++i) {
            if (_payments[items[i].id].status == Status.Escrowed) _accept(items[i]);
        }
    }

    /// @inheritdoc IPinRegistry
    function reject(Rejection[] calldata items) external onlyOperator nonReentrant {
        for (uint256 i; i < items.length; ++i) {
            if (_payments[items[i].id].status == Status.Escrowed) _refund(items[i].id, items[i].reason);
        }
    }

    /// @inheritdoc IPinRegistry
    function refund(uint64 id) external nonReentrant {
        StoredPayment storage stored = _payments[id];
        require(stored.status == Status.Escrowed, NotInEscrow(id, stored.status));
        require(block.timestamp >= stored.refundableAt, WindowStillOpen(id, stored.refundableAt));
        _refund(id, "WINDOW_PASSED");
    }

    /// @inheritdoc IPinRegistry
    function claim(address token, address to) external nonReentrant {
        Transfers.checkRecipient(to);
        uint256 amount = owed[token][msg.sender];
        require(amount != 0, NothingOwed(token, msg.sender));
        delete owed[token][msg.sender];
        totalOwed[token] -= amount;
        emit Claimed(msg.sender, token, to, amount);
        Transfers.send(token, to, amount);
    }

    /// @notice Only the registry itself can call this.
    /// @dev A frame of its own undoes a failed delivery whole. Without it, a token that moves the money and still
    /// returns false would be paid out twice: once now and once claimed.
    function deliverRefund(address token, address to, uint256 amount) external {
        require(msg.sender == address(this), Unauthorized(msg.sender));
        Transfers.send(token, to, amount);
    }

    /// @inheritdoc IPinRegistry
    function payment(uint64 id) external view returns (Payment memory) {
        StoredPayment storage stored = _payments[id];
        return Payment({
            token: _tokenByNumber[stored.tokenNumber],
            amount: stored.amount,
            refundTo: stored.refundTo,
            status: stored.status,
            refundableAt: stored.refundableAt,
            size: stored.size,
            paidUntil: stored.paidUntil
        });
    }

    /// @inheritdoc IPinRegistry
    function content(string calldata cid) external view returns (uint64 size, uint64 paidUntil) {
        Content storage known = _contents[keccak256(bytes(cid))];
        return (known.size, known.paidUntil);
    }

    function _accept(Acceptance calldata item) private {
        StoredPayment storage stored = _payments[item.id];
        (address token, uint256 amount) = _release(stored, Status.Accepted);
        earnings[token] += amount;
        (stored.size, stored.paidUntil) = (item.size, item.paidUntil);

        // Payments may be accepted in any order, and an earlier one must not shorten the period.
        uint64 known = _contents[item.contentKey].paidUntil;
        _contents[item.contentKey] = Content(item.size, item.paidUntil > known ? item.paidUntil : known);

        _record(Accepted.selector, item.id, abi.encode(block.timestamp, item.size, item.paidUntil));
    }

    function _refund(uint64 id, string memory reason) private {
        StoredPayment storage stored = _payments[id];
        (address token, uint256 amount) = _release(stored, Status.Refunded);
        address recipient = stored.refundTo;
        _record(Refunded.selector, id, abi.encode(block.timestamp, reason));

        uint256 available = gasleft();
        try this.deliverRefund{gas: REFUND_GAS}(token, recipient, amount) {
            return;
        } catch {
            // The failure is the recipient's only if it had its full allowance of gas.
            require(available >= GAS_BEFORE_REFUND, TooLittleGasForRefund(available, GAS_BEFORE_REFUND));
            owed[token][recipient] += amount;
            totalOwed[token] += amount;
            emit RefundOwed(id, recipient, token, amount);
        }
    }

    function _release(StoredPayment storage stored, Status outcome) private returns (address token, uint256 amount) {
        (token, amount) = (_tokenByNumber[stored.tokenNumber], stored.amount);
        stored.status = outcome;
        escrowed[token] -= amount;
    }
}
